import { status } from '@grpc/grpc-js';
import { create } from 'protocontract';
import {
  addService,
  createClient,
  richError,
  RpcError,
  type ServiceHandlers,
} from 'protocontract/grpc';
import {
  BadRequest,
  defineService,
  ErrorInfo,
  findDetails,
  RetryInfo,
} from 'protocontract/service';
import { Refund } from '../grpc/ledger';
import { deferred } from '../grpc/serve';
import { describeBackEnds } from '../support/back-ends';
import { collect } from '../support/streams';
import { Archive, fileOf } from './grpc-archive';
import { useDotnetClient, useDotnetServer } from './grpc-set-up';

/** The twin of `RichErrors.Refuse`. */
const detailsFor = (field: string) => [
  create(BadRequest, { fieldViolations: [{ field, description: 'is no word' }] }),
  create(RetryInfo, { retryDelay: 1500 }),
  create(ErrorInfo, { reason: 'RUDE', metadata: new Map([['at', '0']]) }),
];
/** Their lengths leave base64 with each amount of padding. */
const NO_WORDS = ['!', '!!', '!!!'];

describeBackEnds('calling protobuf-net.Grpc with messages that are no contracts', (createModel) => {
  const connection = useDotnetServer();
  const archive = () => createClient(Archive, connection(), { model: createModel() });

  test.each(NO_WORDS)('the details of Grpc.StatusProto: %s', async (text) => {
    const error = await archive()
      .shout(text)
      .catch((error) => error);
    expect(error).toMatchObject({ code: status.INVALID_ARGUMENT, details: 'größer' });
    const found = [BadRequest, RetryInfo, ErrorInfo].flatMap((type) => findDetails(error, type));
    expect(found).toStrictEqual(detailsFor(text));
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
      shout(text) {
        if (text.startsWith('!'))
          throw richError(status.INVALID_ARGUMENT, 'größer', detailsFor(text));
        return text.toUpperCase();
      },
      sort: (payments) => payments.sort((a, b) => Number(a.amount) - Number(b.amount)),
      async download({ count }) {
        if (count < 0) throw new RpcError(status.OUT_OF_RANGE, 'negative');
        return [fileOf(count)];
      },
    };
    const ask = useDotnetClient('call-archive', (server) =>
      addService(server, service, handlers, { model: createModel() }),
    );

    test.each(NO_WORDS)('Grpc.StatusProto reads our details: %s', async (text) => {
      expect(await ask(`shout ${text}`)).toBe(
        'InvalidArgument: größer (3 größer) ' +
          `{ "fieldViolations": [ { "field": "${text}", "description": "is no word" } ] } ` +
          '{ "retryDelay": "1.500s" } { "reason": "RUDE", "metadata": { "at": "0" } }',
      );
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
      expect(await ask(call)).toBe(answer);
    });
  },
);
