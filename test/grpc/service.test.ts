import { Server } from '@grpc/grpc-js';
import { ModelError, RuntimeTypeModel, Serializer } from 'protocontract';
import { addService, defineService, unary } from 'protocontract/grpc';
import { fromHex, toHex } from '../support/bytes';
import { defineLedger, Empty, ledgerHandlers } from './ledger';

test('a method is named by its key with a capital, or by its option', () => {
  const { definition } = defineLedger(Serializer);
  expect(definition.reverse.path).toBe('/Bank.Ledger/Reverse');
  expect(definition.runningTotals.path).toBe('/Bank.Ledger/Track');
});

test('messages go through the model that is given', () => {
  class Test1 {
    a = 150;
  }
  const model = RuntimeTypeModel.create();
  model.add(Test1).add(1, 'a', 'int32');
  const { echo } = defineService('S', { echo: unary(Test1, Test1) }, { model }).definition;
  expect(toHex(echo.requestSerialize(new Test1()))).toBe('08 96 01');
  expect(echo.responseDeserialize(fromHex('08 01')).a).toBe(1);
});

const ping = unary(Empty, Empty);

test.each([
  [() => defineService('a/b', { ping }), /a service: expected a name/],
  [() => defineService('S', { ping: unary(Empty, Empty, { name: '' }) }), /S.ping: expected a/],
  [() => defineService('S', { ping, Ping: ping }), /S.Ping: another method is also named Ping/],
  [() => defineService('S', { ping: unary(Empty, undefined as never) }), /write \(\) => Order/],
  [
    () =>
      addService(new Server(), defineLedger(Serializer), { ...ledgerHandlers, sum: 1 as never }),
    /Bank.Ledger.sum: expected a handler/,
  ],
])('a wrong definition is refused: %#', (define, message) => {
  expect(define).toThrow(ModelError);
  expect(define).toThrow(message);
});
