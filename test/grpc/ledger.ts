// The twin of test/interop/grpc-peer: the same contracts, service and behaviour.
import { status } from '@grpc/grpc-js';
import { ProtoContract, type TypeModel } from 'protocontract';
import {
  clientStreaming,
  defineService,
  duplexStreaming,
  RpcError,
  serverStreaming,
  unary,
  type ServiceHandlers,
} from 'protocontract/grpc';
import { Payment, Refund, Total } from './ledger-contracts';

export { Payment, Refund, Total };

@ProtoContract()
export class Empty {}

export const defineLedger = (model: TypeModel) =>
  defineService(
    'Bank.Ledger',
    {
      ping: unary(Empty, Empty),
      reverse: unary(Payment, Payment),
      split: serverStreaming(Total, Payment),
      sum: clientStreaming(Payment, Total),
      runningTotals: duplexStreaming(Payment, () => Total, { name: 'Track' }),
    },
    { model },
  );

export type Ledger = ReturnType<typeof defineLedger>;

export const ledgerHandlers: ServiceHandlers<Ledger> = {
  ping: () => ({}),

  reverse(payment, { metadata }) {
    if (payment instanceof Refund) {
      throw new RpcError(status.FAILED_PRECONDITION, 'already a refund');
    }
    const { id, amount, at = new Date(0) } = payment;
    return Object.assign(new Refund(), {
      id,
      amount: `-${amount}`,
      at: new Date(at.getTime() + 86_400_000),
      reason: `${metadata.get('clerk')} reversed ${id} of ${at.toISOString().slice(0, 19)}`,
    });
  },

  *split({ count, amount }) {
    for (let i = 0; i < count; i++) yield { amount: String(Number(amount) / count) };
  },

  async sum(payments, context) {
    let last = {};
    for await (const total of this.runningTotals(payments, context)) last = total;
    return last;
  },

  async *runningTotals(payments) {
    let count = 0;
    let cents = 0;
    for await (const { amount } of payments) {
      cents += Math.round(Number(amount) * 100);
      yield { count: ++count, amount: (cents / 100).toFixed(2) };
    }
  },
};
