import assert from 'node:assert/strict';
import { createFileRegistry, createMutableRegistry, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import {
  HeaderSchemaIdSerializer,
  ProtobufDeserializer,
  ProtobufSerializer,
  SchemaId,
  SchemaRegistryClient,
  SerdeType,
  SubjectNameStrategyType,
} from '@confluentinc/schemaregistry';
import {
  create,
  fromConfluent,
  mapOf,
  ProtoContract,
  ProtoMember,
  ProtoSubType,
  toConfluent,
  type Class,
} from 'protocontract';
import { getProto } from 'protocontract/schema';
import { CONFLUENT_HEADERS, GUID_HEADERS, SCHEMA_GUID } from './confluent-headers.js';
import { indexesOf } from './indexes.js';
import { Stock } from './stock.js';

for (const [id, indexes, hex] of CONFLUENT_HEADERS) {
  const header = new SchemaId('PROTOBUF', id, undefined, indexes).idToBytes();
  assert.equal(header.toString('hex'), hex.replaceAll(' ', ''));
}

for (const [indexes, hex] of GUID_HEADERS) {
  const header = new SchemaId('PROTOBUF', undefined, SCHEMA_GUID, indexes).guidToBytes();
  assert.equal(header.toString('hex'), hex.replaceAll(' ', ''));
}

@ProtoContract({ name: 'Order.Note' })
class Note {
  @ProtoMember(1, 'string') text = '';
}

@ProtoContract({ name: 'Order.Line' })
class Line {
  @ProtoMember(1, 'int32') count = 0;
}

@ProtoContract()
class Order {
  @ProtoMember(1, mapOf('string', Stock)) stocks = new Map<string, Stock>();
  @ProtoMember(2, Note) note?: Note;
  @ProtoMember(3, [Line]) lines: Line[] = [];
}

@ProtoSubType(10)
class Gift extends Order {}

const client = new SchemaRegistryClient({ baseURLs: [process.env.REGISTRY_URL!] });
const naming = { subjectNameStrategyType: SubjectNameStrategyType.TOPIC };

/** Confluent reads our bytes as the message `name`, and writes the same bytes for it. */
async function exchange<T extends object>(schema: string, type: Class<T>, value: T, name: string) {
  const id = await client.register('orders-value', { schemaType: 'PROTOBUF', schema });
  const messageIndexes = indexesOf(schema, name);
  const ours = toConfluent(type as Class<object>, value, id, messageIndexes);
  const message = await new ProtobufDeserializer(client, SerdeType.VALUE, {
    ...naming,
  }).deserialize('orders', ours);
  assert.equal(message.$typeName, name);

  const stored = await client.getBySubjectAndId('orders-value', id, 'serialized');
  const file = fromBinary(FileDescriptorProtoSchema, Buffer.from(stored.schema, 'base64'));
  const registry = createMutableRegistry(createFileRegistry(file, () => undefined));
  const config = { ...naming, useSchemaId: id, registry };
  const serializer = new ProtobufSerializer(client, SerdeType.VALUE, config);
  const theirs = await serializer.serialize('orders', message);
  assert.deepEqual(fromConfluent(type, theirs), { value, schemaId: id, messageIndexes });
  assert.deepEqual(ours, theirs);

  const headers: Record<string, Buffer> = {};
  const bare = await new ProtobufSerializer(client, SerdeType.VALUE, {
    ...config,
    schemaIdSerializer: HeaderSchemaIdSerializer,
  }).serialize('orders', message, headers);
  const read = fromConfluent(type, bare, { kafkaHeader: headers.__value_schema_id });
  assert.deepEqual(read, { value, schemaId: -1, schemaGuid: SCHEMA_GUID, messageIndexes });
  return messageIndexes;
}

const stock = create(Stock, { count: 200 });
const order = create(Order, { lines: [{ count: 1 }] });
assert.deepEqual(await exchange(getProto(Stock), Stock, stock, 'Stock'), [0]);
assert.deepEqual(await exchange(getProto(Order), Order, order, 'Order'), [0]);
assert.deepEqual(await exchange(getProto(Gift), Gift, new Gift(), 'Order'), [0]);

const schema = getProto([Stock, Order]);
await exchange(schema, Order, order, 'Order');
await exchange(schema, Note, create(Note, { text: 'a' }), 'Order.Note');
assert.equal((await exchange(schema, Line, order.lines[0], 'Order.Line')).length, 2);
assert.throws(() => indexesOf(schema, 'Line'), /no message Line/);
