import { Server, status, type Client } from '@grpc/grpc-js';
import { addService, createClient, RpcError, type ServiceHandlers } from 'protocontract/grpc';
import { defineService } from 'protocontract/service';
import { Refund } from '../grpc/ledger';
import { connect, listen } from '../grpc/loopback';
import { deferred } from '../grpc/serve';
import { describeBackEnds } from '../support/back-ends';
import { collect } from '../support/streams';
import { startProject, type DotnetProgram } from './dotnet';
import { Archive, fileOf } from './grpc-archive';

describeBackEnds('calling protobuf-net.Grpc with messages that are no contracts', (createModel) => {
  let peer: DotnetProgram;
  let connection: Client;
  const archive = () => createClient(Archive, connection, { model: createModel() });

  beforeAll(async () => {
    peer = startProject('grpc-peer', { args: ['serve'] });
    connection = connect(await peer.readLine());
  });

  afterAll(async () => {
    connection?.close();
    await peer?.stop();
  });

  test('strings', async () => {
    expect(await archive().shout('né')).toBe('NÉ');
    expect(await archive().shout('')).toBe('');
  });

  test('lists', async () => {
    const refund = Object.assign(new Refund(), { amount: '1.0', reason: 'late' });
    const sorted = await archive().sort([{ amount: '2.50' }, refund]);
    expect(sorted).toMatchObject([{ amount: '1.0', reason: 'late' }, { amount: '2.50' }]);
    expect(await archive().sort([])).toEqual([]);
  });

  test.each([0, 1, 6_000_000])('a Task<Stream> of %i bytes', async (count) => {
    const chunks = await collect(archive().download({ count }));
    expect(Buffer.concat(chunks).equals(fileOf(count))).toBe(true);
  });

  test('a Task<Stream> that fails', async () => {
    const call = collect(archive().download({ count: -1 }));
    await expect(call).rejects.toMatchObject({ code: status.OUT_OF_RANGE });
  });

  test('the server never takes a cancelled upload for a whole one', async () => {
    const outcomes = new Set();
    for (let i = 0; i < 50; i++) {
      const started = deferred<unknown>();
      async function* failing() {
        yield {};
        await started;
        throw new Error('no more');
      }
      await expect(archive().upload(failing(), { onHeaders: started.resolve })).rejects.toThrow(
        'no more',
      );
      outcomes.add(await archive().outcome());
    }
    expect(outcomes).toEqual(new Set(['interrupted']));
    await archive().upload([{}]);
    expect(await archive().outcome()).toBe('whole');
  });
});

describeBackEnds(
  'called by protobuf-net.Grpc with messages that are no contracts',
  (createModel) => {
    const { shout, sort, download } = Archive.methods;
    const service = defineService(Archive.name, { shout, sort, download });
    const handlers: ServiceHandlers<typeof service> = {
      shout: (text) => text.toUpperCase(),
      sort: (payments) => payments.sort((a, b) => Number(a.amount) - Number(b.amount)),
      async download({ count }) {
        if (count < 0) throw new RpcError(status.OUT_OF_RANGE, 'negative');
        return [fileOf(count)];
      },
    };
    const server = new Server();
    let peer: DotnetProgram;

    beforeAll(async () => {
      addService(server, service, handlers, { model: createModel() });
      peer = startProject('grpc-peer', { args: ['call-archive', await listen(server)] });
    });

    afterAll(async () => {
      await peer?.stop();
      server.forceShutdown();
    });

    test.each([
      ['shout hi', '[HI]'],
      ['shout ', '[]'],
      ['sort 2.50 1.0', '[1.0 2.50]'],
      ['sort', '[]'],
      ['download 0', '0 bytes, 0 wrong'],
      ['download 1', '1 bytes, 0 wrong'],
      ['download 6000000', '6000000 bytes, 0 wrong'],
      ['download -1', 'OutOfRange: negative'],
    ])('%s', async (call, answer) => {
      peer.writeLine(call);
      expect(await peer.readLine()).toBe(answer);
    });
  },
);
