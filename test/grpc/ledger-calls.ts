import { Metadata, status } from '@grpc/grpc-js';
import { PassThrough } from 'node:stream';
import type { ServiceClient } from 'protocontract/grpc';
import { collect } from '../support/streams';
import { Payment, Refund, Total, type Ledger } from './ledger';

export const ID = '00112233-4455-6677-8899-aabbccddeeff';

/** What a client must get from any ledger, be it ours or that of protobuf-net.Grpc. */
export function testLedgerCalls(ledger: () => ServiceClient<Ledger>) {
  test('empty messages', async () => {
    expect(await ledger().ping({})).toEqual({});
  });

  test('unary, with headers and a subtype', async () => {
    const metadata = new Metadata();
    metadata.set('clerk', 'Ada');
    const payment = { id: ID, amount: '32.3800', at: new Date('2020-02-29T12:00:00Z') };
    expect(await ledger().reverse(payment, { metadata })).toStrictEqual(
      Object.assign(new Refund(), {
        id: ID,
        amount: '-32.3800',
        at: new Date('2020-03-01T12:00:00Z'),
        reason: `Ada reversed ${ID} of 2020-02-29T12:00:00`,
      }),
    );
  });

  test('a status', async () => {
    await expect(ledger().reverse(new Refund())).rejects.toMatchObject({
      code: status.FAILED_PRECONDITION,
      details: 'already a refund',
    });
  });

  test('server streaming', async () => {
    const parts = await collect(ledger().split({ count: 3, amount: '7.5' }));
    expect(parts.map((part) => part.amount)).toEqual(['2.5', '2.5', '2.5']);
    expect(parts[0]).toBeInstanceOf(Payment);
    expect(await collect(ledger().split({ count: 0 }))).toEqual([]);
  });

  test('client streaming', async () => {
    const total = await ledger().sum(Array.from({ length: 1000 }, () => ({ amount: '0.10' })));
    expect(total).toStrictEqual(Object.assign(new Total(), { count: 1000, amount: '100.00' }));
  });

  test('duplex streaming, where each request waits for a response', async () => {
    const payments = new PassThrough({ objectMode: true });
    payments.write({ amount: '1.50' });
    const amounts = [];
    for await (const { count, amount } of ledger().runningTotals(payments)) {
      amounts.push(amount);
      if (count < 3) payments.write({ amount });
      else payments.end();
    }
    expect(amounts).toEqual(['1.50', '3.00', '6.00']);
  });
}
