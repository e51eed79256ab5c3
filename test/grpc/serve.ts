import { Server, type ServerOptions } from '@grpc/grpc-js';
import { addService, createClient, type ServiceHandlers } from 'protocontract/grpc';
import type { Service } from 'protocontract/service';
import { connect, listen } from './loopback';

export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  return Object.assign(new Promise<T>((done) => (resolve = done)), { resolve });
}

/** Gives a function that serves a service on loopback until the end of the test. */
export function useServers() {
  const stops: (() => void)[] = [];
  afterEach(() => stops.splice(0).forEach((stop) => stop()));

  return async function serve<S extends Service>(
    service: S,
    handlers: Partial<ServiceHandlers<S>>,
    options: Parameters<typeof addService>[3] & { server?: ServerOptions } = {},
  ) {
    const { server: serverOptions, ...rest } = options;
    const onError = jest.fn();
    const server = new Server(serverOptions);
    const unused = Object.keys(service.methods).map((key) => [key, () => {}]);
    addService(
      server,
      service,
      { ...Object.fromEntries(unused), ...handlers },
      { onError, ...rest },
    );
    const connection = connect(await listen(server));
    stops.push(() => (connection.close(), server.forceShutdown()));
    return {
      client: createClient(service, connection, { model: rest.model }),
      connection,
      onError,
    };
  };
}
