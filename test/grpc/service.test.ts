import { Server } from '@grpc/grpc-js';
import { ModelError, RuntimeTypeModel, Serializer } from 'protocontract';
import {
  addService,
  createClient,
  defineService,
  unary,
  packageDefinitionOf,
  RpcError,
  statusOf,
} from 'protocontract/grpc';
import { fromHex, toHex } from '../support/bytes';
import { Counter } from './counter';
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
  [() => unary(Empty, Empty, 'Find' as never), /a method: expected an object of options/],
  [() => unary(Empty, Empty, { nmae: 'Find' } as never), /no option "nmae". Use one of name/],
  [() => defineService('S', { ping }, Serializer as never), /S: there is no option.*one of model/],
  [() => defineService('S', { ping }, { model: {} as never }), /model to be a RuntimeTypeModel/],
  [
    () => addService(new Server(), defineLedger(Serializer), ledgerHandlers, console.log as never),
    /Bank.Ledger: expected an object of options/,
  ],
  [
    () => createClient(defineLedger(Serializer), 'an address' as never),
    /Bank.Ledger: expected new Client\(address, credentials\), got "an address"/,
  ],
])('a wrong definition is refused: %#', (define, message) => {
  expect(define).toThrow(ModelError);
  expect(define).toThrow(message);
});

describe('for a server that other code runs', () => {
  afterEach(() => jest.restoreAllMocks());

  test('a package definition logs what cannot be written or read', () => {
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    const { One } = packageDefinitionOf(Counter)['Demo.Counter'];
    expect(() => One.responseSerialize({ value: 0.5 })).toThrow('Count.value');
    expect(() => One.requestDeserialize(Buffer.of(8))).toThrow('Count.value');
    const call = ['A call to /Demo.Counter/One failed:', { path: 'Count.value' }];
    expect(log.mock.calls).toMatchObject([call, call]);
  });

  test('statusOf gives the status of an RpcError, and logs any other error', () => {
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    expect(statusOf(new RpcError(5, 'gone'))).toMatchObject({ code: 5, details: 'gone' });
    const secret = new Error('secret');
    expect(statusOf(secret)).toMatchObject({ code: 2, details: 'The handler failed' });
    expect(log.mock.calls).toEqual([['A call failed:', secret]]);
  });
});
