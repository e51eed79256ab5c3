// Runs in Chromium. Each function makes some calls and returns what it saw, as JSON can hold it.
import { createClient, ServiceError } from 'protocontract/grpc-web';
import {
  BadRequest,
  defineService,
  Empty,
  findDetails,
  serverStreaming,
  unary,
} from 'protocontract/service';
import { Payment, Refund, Total } from '../../grpc/ledger-contracts';
import { Archive, fileOf } from '../grpc-archive';

const Ledger = defineService('Bank.Ledger', {
  reverse: unary(Payment, Payment),
  split: serverStreaming(Total, Payment),
  missing: unary(Empty, Empty),
});

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => 'no failure',
    (error) => (error instanceof ServiceError ? [error.code, error.details] : String(error)),
  );

export function scenarios(baseUrl: string) {
  const ledger = createClient(Ledger, { baseUrl, headers: async () => ({ clerk: 'Ada' }) });
  const archive = createClient(Archive, { baseUrl });
  return {
    async reverse() {
      const id = '00112233-4455-6677-8899-aabbccddeeff';
      const refund = await ledger.reverse({
        id,
        amount: '32.3800',
        at: new Date('2020-02-29T12:00:00Z'),
      });
      return { isRefund: refund instanceof Refund, ...refund, at: refund.at?.toISOString() };
    },

    split: async () =>
      (await all(ledger.split({ count: 3, amount: '7.5' }))).map(({ amount }) => amount),

    emptyStream: () => all(ledger.split({ count: 0 })),

    roots: async () => [
      await archive.shout('né'),
      await archive.shout(''),
      (await archive.sort([{ amount: '2.50' }, { amount: '1.0' }])).map(({ amount }) => amount),
    ],

    async download() {
      const chunks = await all(archive.download({ count: 6_000_000 }));
      const bytes = new Uint8Array(await new Blob(chunks as never).arrayBuffer());
      return [bytes.length, fileOf(6_000_000).every((byte, index) => byte === bytes[index])];
    },

    failures: async () => [
      await failureOf(ledger.reverse(new Refund())),
      await failureOf(all(archive.download({ count: -1 }))),
      await failureOf(ledger.missing()),
    ],

    async cookies() {
      const withCookies = createClient(Ledger, { baseUrl, credentials: 'include' });
      await withCookies.reverse({}, { headers: { 'sign-in': 'Grace' } });
      const refunds = [await withCookies.reverse({}), await ledger.reverse({})] as Refund[];
      return refunds.map(({ reason }) => reason?.split(' ')[0]);
    },

    details: () =>
      Promise.all(
        ['!', '!!', '!!!'].map((text) =>
          archive
            .shout(text)
            .catch((error) => findDetails(error, BadRequest)[0].fieldViolations[0].field),
        ),
      ),

    retry: () =>
      createClient(Archive, {
        baseUrl,
        timeoutMs: 60_000,
        interceptors: [
          (next) => (call) => next(call).catch(() => next({ ...call, request: 'sorry' })),
        ],
      }).shout('!'),

    /** The server sends the next message only when it is told that the last one came. */
    async oneByOne() {
      const controller = new AbortController();
      const counts: number[] = [];
      const read = async () => {
        for await (const { count } of archive.watch({}, { signal: controller.signal })) {
          if (counts.push(count) < 3) await archive.release();
          else controller.abort('enough');
        }
      };
      return [await failureOf(read()), counts, await archive.outcome()];
    },

    async leave() {
      for await (const { count } of archive.watch()) if (count === 1) break;
      return archive.outcome();
    },

    async deadline() {
      const failure = await failureOf(all(archive.watch({}, { deadline: Date.now() + 3000 })));
      return [failure[0], await archive.outcome()];
    },
  };
}
