// A TCP server that answers each request as it arrives, and a client that talks to it.
// A C# peer uses SerializeWithLengthPrefix and DeserializeItems, with PrefixStyle.Base128 and 1.
//
//   npx tsx examples/socket.ts
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { PrefixStyle, ProtoContract, ProtoMember, RuntimeTypeModel } from 'protocontract';

@ProtoContract()
class Question {
  @ProtoMember(1, ['int32']) terms: number[] = [];
}

@ProtoContract()
class Answer {
  @ProtoMember(1, 'double') sum = 0;
}

// A peer can make us hold this much, so the limit is as low as the protocol allows.
const model = RuntimeTypeModel.create({ maxMessageSize: 64 * 1024 });
const questions = model.for(Question);
const answers = model.for(Answer);

async function* answerAll(socket: Socket) {
  // Iterating the socket itself would destroy it when the peer stops sending, with answers unsent.
  const chunks = socket.iterator({ destroyOnReturn: false });
  for await (const { terms } of questions.deserializeStream(chunks, PrefixStyle.Base128, 1)) {
    yield { sum: terms.reduce((sum, term) => sum + term, 0) };
  }
}

async function main() {
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    const frames = answers.serializeStream(answerAll(socket), PrefixStyle.Base128, 1);
    pipeline(frames, socket).catch((error: Error) => {
      console.log(`dropped a client: ${error.message}`);
      socket.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;

  const client = connect(port, '127.0.0.1');
  for (const terms of [[1, 2, 3], [], [40, 2]]) {
    client.write(questions.serializeWithLengthPrefix({ terms }, PrefixStyle.Base128, 1));
  }
  client.end();
  for await (const { sum } of answers.deserializeStream(client, PrefixStyle.Base128, 1)) {
    console.log(`sum: ${sum}`);
  }

  // This one announces five bytes, and sends one.
  const quitter = connect(port, '127.0.0.1').end(Uint8Array.of(0x0a, 5, 8));
  await once(quitter.resume(), 'close');
  server.close();
}

void main();
