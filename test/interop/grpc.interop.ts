import { addService, createClient } from 'protocontract/grpc';
import { defineLedger, ledgerHandlers } from '../grpc/ledger';
import { ID, testLedgerCalls } from '../grpc/ledger-calls';
import { describeBackEnds } from '../support/back-ends';
import { useDotnetClient, useDotnetServer } from './grpc-set-up';

describeBackEnds('calling a protobuf-net.Grpc service', (createModel) => {
  const connection = useDotnetServer();
  testLedgerCalls(() => createClient(defineLedger(createModel()), connection()));
});

describeBackEnds('called by a protobuf-net.Grpc client', (createModel) => {
  const ask = useDotnetClient('call', (server) =>
    addService(server, defineLedger(createModel()), ledgerHandlers),
  );

  test.each([
    ['ping', 'answered'],
    ['reverse', `${ID} -32.3800 2020-03-01T12:00:00 Ada reversed ${ID} of 2020-02-29T12:00:00`],
    ['reverse a refund', 'FailedPrecondition: already a refund'],
    ['split', '2.5 2.5 2.5'],
    ['sum', '3 for 7.30'],
    ['track', '1 for 1.50, 2 for 3.00, 3 for 6.00'],
  ])('%s', async (call, answer) => {
    expect(await ask(call)).toBe(answer);
  });
});
