/** What @confluentinc/schemaregistry 1.10.1 writes. test/recipes checks them against it. */
export const CONFLUENT_HEADERS: [schemaId: number, messageIndexes: number[], hex: string][] = [
  [1, [0], '00 00 00 00 01 00'],
  [0, [1], '00 00 00 00 00 02 02'],
  [100001, [2], '00 00 01 86 a1 02 04'],
  [258, [0, 0], '00 00 00 01 02 04 00 00'],
  [7, [1, 0, 3], '00 00 00 00 07 06 02 00 06'],
  [2147483647, [63, 64, 300], '00 7f ff ff ff 06 7e 80 01 d8 04'],
];

export const SCHEMA_GUID = '21d2040b-a1c8-4c7a-afb4-058a54f5fb4c';

/** What the same client writes for that GUID, before a message or in a Kafka header. */
export const GUID_HEADERS: [messageIndexes: number[], hex: string][] = [
  [[0], '01 21d2040b a1c8 4c7a afb4 058a54f5fb4c 00'],
  [[1, 0], '01 21d2040b a1c8 4c7a afb4 058a54f5fb4c 04 02 00'],
];

/** What @kafkajs/confluent-schema-registry writes for the id 1, a name in field 1 and legs in 2. */
export const WITHOUT_INDEXES: [value: { name: string; legs: number }, hex: string][] = [
  [{ name: 'tea', legs: 3 }, '00 00000001 0a03746561 1003'],
  // These bytes are also five indexes, and then a message with no name.
  [{ name: '2024', legs: 3 }, '00 00000001 0a0432303234 1003'],
];
