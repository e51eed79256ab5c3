import assert from 'node:assert/strict';
import { SchemaRegistry, SchemaType } from '@kafkajs/confluent-schema-registry';
import { fromConfluent, ProtoContract, ProtoMember, toConfluent } from 'protocontract';
import { getProto } from 'protocontract/schema';
import { WITHOUT_INDEXES } from './confluent-headers.js';

@ProtoContract()
class Pet {
  @ProtoMember(1, 'string') name?: string;
  @ProtoMember(2, 'int32', { optional: true }) legs?: number;
}

const host = process.env.REGISTRY_URL!;
const producer = new SchemaRegistry({ host });
const consumer = new SchemaRegistry({ host });
const schema = getProto(Pet);
const { id } = await producer.register({ type: SchemaType.PROTOBUF, schema }, { subject: 'pets' });

for (const [pet, hex] of WITHOUT_INDEXES) {
  assert.equal((await producer.encode(id, pet)).toString('hex'), hex.replaceAll(' ', ''));
}

const without = { messageIndexes: false };
const pets = Array.from({ length: 9000 }, (_, index) => ({
  name: index % 3 ? `${index}` : undefined,
  legs: index % 200,
}));
for (const pet of [...pets, { name: undefined, legs: undefined }]) {
  const theirs = await producer.encode(id, pet);
  assert.deepEqual({ ...fromConfluent(Pet, theirs, without).value }, pet);
  assert.throws(() => fromConfluent(Pet, theirs), /messageIndexes: false/);
  const ours = toConfluent(Pet, pet, id, [], without);
  assert.deepEqual(ours, theirs);
  assert.equal((await consumer.decode(ours)).legs, pet.legs ?? null);
}
