import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { PrefixStyle, ProtoContract, ProtoMember, Serializer } from 'protocontract';
import { collect } from '../support/streams';
import { startProject, type DotnetProgram } from './dotnet';

@ProtoContract()
class Note {
  @ProtoMember(1, 'int32') id = 0;
  @ProtoMember(2, 'string') text?: string;
}

const notes = Serializer.for(Note);
const sent: Note[] = [
  { id: 1, text: 'é😀' },
  { id: 0 },
  { id: -3, text: 'x'.repeat(300_000) },
  { id: 4, text: 'y'.repeat(130) },
];
const answers = sent.map(({ id, text }) => ({ id: id * 2, text: text?.toUpperCase() }));

let peer: DotnetProgram;
beforeAll(() => void (peer = startProject('streams')));
afterAll(() => peer.stop());

async function connectToPeer(style: string, field: number) {
  peer.writeLine(`${style} ${field}`);
  const port = Number(await peer.readLine());
  return connect({ host: '127.0.0.1', port, noDelay: true });
}

test.each([
  ['Base128', 0],
  ['Base128', 1],
  ['Base128', 300],
  ['Fixed32', 0],
  ['Fixed32BigEndian', 0],
] as const)('converses over TCP in %s with field %i', async (name, field) => {
  const socket = await connectToPeer(name, field);
  const outbox = new PassThrough({ objectMode: true });
  const writing = pipeline(notes.serializeStream(outbox, PrefixStyle[name], field), socket);
  const inbox = notes.deserializeStream(socket, PrefixStyle[name], field);
  // One at a time, so that either side would hang if it waited for a byte beyond a message.
  for (const [index, note] of sent.entries()) {
    outbox.write(note);
    expect((await inbox.next()).value).toEqual(answers[index]);
  }
  outbox.end();
  await writing;
  expect(await collect(inbox)).toEqual([]);
});

test('reads a mixed stream from protobuf-net, which skips our frames of other numbers', async () => {
  const socket = await connectToPeer('Base128', 1);
  socket.write(notes.serializeWithLengthPrefix(sent[3], PrefixStyle.Base128, 9));
  socket.end(notes.serializeWithLengthPrefix(sent[0], PrefixStyle.Base128, 1));
  expect(
    await collect(Serializer.deserializeMixedStream({ 1: Note, 2: 'string' }, socket)),
  ).toEqual([
    { fieldNumber: 2, value: 'heartbeat' },
    { fieldNumber: 1, value: answers[0] },
  ]);
});

test('protobuf-net reads a log of records with DeserializeItems', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'records-'));
  try {
    writeFileSync(join(folder, 'log'), Buffer.concat(sent.map(notes.serializeRecord)));
    peer.writeLine(`log ${join(folder, 'log')}`);
    expect(await peer.readLine()).toBe(sent.map(({ id, text = '' }) => `${id}:${text}`).join());
  } finally {
    rmSync(folder, { recursive: true });
  }
});
