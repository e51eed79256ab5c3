import { Server, type Client } from '@grpc/grpc-js';
import { addService, createClient } from 'protocontract/grpc';
import { defineLedger, ledgerHandlers } from '../grpc/ledger';
import { ID, testLedgerCalls } from '../grpc/ledger-calls';
import { connect, listen } from '../grpc/loopback';
import { describeBackEnds } from '../support/back-ends';
import { startProject, type DotnetProgram } from './dotnet';

describeBackEnds('calling a protobuf-net.Grpc service', (createModel) => {
  let peer: DotnetProgram;
  let connection: Client;

  beforeAll(async () => {
    peer = startProject('grpc-peer', { args: ['serve'] });
    connection = connect(await peer.readLine());
  });

  afterAll(async () => {
    connection?.close();
    await peer?.stop();
  });

  testLedgerCalls(() => createClient(defineLedger(createModel()), connection));
});

describeBackEnds('called by a protobuf-net.Grpc client', (createModel) => {
  const server = new Server();
  let peer: DotnetProgram;

  beforeAll(async () => {
    addService(server, defineLedger(createModel()), ledgerHandlers);
    peer = startProject('grpc-peer', { args: ['call', await listen(server)] });
  });

  afterAll(async () => {
    await peer?.stop();
    server.forceShutdown();
  });

  test.each([
    ['ping', 'answered'],
    ['reverse', `${ID} -32.3800 2020-03-01T12:00:00 Ada reversed ${ID} of 2020-02-29T12:00:00`],
    ['reverse a refund', 'FailedPrecondition: already a refund'],
    ['split', '2.5 2.5 2.5'],
    ['sum', '3 for 7.30'],
    ['track', '1 for 1.50, 2 for 3.00, 3 for 6.00'],
  ])('%s', async (call, answer) => {
    peer.writeLine(call);
    expect(await peer.readLine()).toBe(answer);
  });
});
