// An event log in a file. Its reader keeps a checkpoint, and survives a crash and a newer writer.
import { appendFileSync, createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { create, ProtoContract, ProtoMember, ProtoSubType, Serializer } from 'protocontract';

@ProtoContract({ isAbstract: true, unknownSubType: () => OtherEvent })
abstract class Event {
  @ProtoMember(1, 'string') order = '';
}

@ProtoSubType(10)
class Paid extends Event {
  @ProtoMember(1, 'int32') cents = 0;
}

class OtherEvent extends Event {}

// Next year's program has a subtype that this one does not know.
@ProtoContract({ isAbstract: true })
abstract class NewerEvent {
  @ProtoMember(1, 'string') order = '';
}

@ProtoSubType(11)
class Refunded extends NewerEvent {}

const folder = mkdtempSync(join(tmpdir(), 'event-log-'));
const path = join(folder, 'events.log');
const append = (event: object) => appendFileSync(path, Serializer.serializeRecord(event));

/** Handles the events after a checkpoint, and gives the next checkpoint. */
async function catchUp(checkpoint: number): Promise<number> {
  const source = createReadStream(path, { start: checkpoint });
  const records = Serializer.deserializeRecords(Event, source, {
    offsets: true,
    startOffset: checkpoint,
    onDamage: ({ offset, length }) => console.log(`${offset}: lost ${length} bytes`),
    onUnreadable: ({ offset, error }) => console.log(`${offset}: skipped, ${error.code}`),
  });
  for await (const { value, offset, end } of records) {
    if (value instanceof Paid) console.log(`${offset}: ${value.order} paid ${value.cents}`);
    else console.log(`${offset}: ${value.order} has a newer kind of event`);
    // A real reader stores this in the same transaction as what the event changed.
    checkpoint = end;
  }
  return checkpoint;
}

async function main(): Promise<void> {
  append(create(Paid, { order: 'a', cents: 100 }));
  const checkpoint = await catchUp(0);

  // A crash cuts one write short. The writer starts again, and just appends.
  appendFileSync(path, Serializer.serializeRecord(create(Paid, { order: 'b' })).subarray(0, 20));
  append(create(Refunded, { order: 'a' }));
  // This record is intact, but it is no event at all.
  appendFileSync(path, Serializer.for('int32').serializeRecord(7));
  append(create(Paid, { order: 'c', cents: 50 }));
  await catchUp(checkpoint);
}

void main().finally(() => rmSync(folder, { recursive: true }));
