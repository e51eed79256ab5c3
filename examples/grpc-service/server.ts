import { Server, ServerCredentials, status } from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { HealthImplementation } from 'grpc-health-check';
import { promisify } from 'node:util';
import { create } from 'protocontract';
import {
  addService,
  contextValue,
  packageDefinitionOf,
  richError,
  RpcError,
  type Interceptor,
} from 'protocontract/grpc';
import { BadRequest } from 'protocontract/service';
import { Accounts } from './accounts.js';

const currentUser = contextValue<string>('user');

/** @param userOf Checks a token, as your identity provider's library does. */
export async function start(userOf: (token: string) => string | undefined) {
  const authenticate: Interceptor = (next) => async (call) => {
    const user = userOf(call.headers.get('authorization') ?? '');
    if (!user) throw new RpcError(status.UNAUTHENTICATED, 'The token is not valid');
    currentUser.set(call, user);
    return next(call);
  };

  const emails = new Map<string, string>();
  const server = new Server();
  addService(
    server,
    Accounts,
    {
      profile(_, context) {
        const user = currentUser.get(context);
        return { user, email: emails.get(user) };
      },
      changeEmail({ email }, context) {
        if (!email.includes('@')) {
          const fieldViolations = [{ field: 'email', description: 'An address needs an @' }];
          const details = [create(BadRequest, { fieldViolations })];
          throw richError(status.INVALID_ARGUMENT, 'The profile is not valid', details);
        }
        emails.set(currentUser.get(context), email);
        return this.profile({}, context);
      },
    },
    { interceptors: [authenticate] },
  );

  // These two are services of their own, so they need no token.
  const health = new HealthImplementation({ '': 'SERVING' });
  health.addToServer(server);
  new ReflectionService(packageDefinitionOf(Accounts)).addToServer(server);

  /** Takes no new calls, and gives those that are running ten seconds to end. */
  async function stop() {
    health.setStatus('', 'NOT_SERVING');
    const timer = setTimeout(() => server.forceShutdown(), 10_000);
    await promisify(server.tryShutdown.bind(server))();
    clearTimeout(timer);
  }
  process.once('SIGTERM', stop);

  const bind = promisify(server.bindAsync.bind(server));
  return { port: await bind('127.0.0.1:0', ServerCredentials.createInsecure()), stop };
}
