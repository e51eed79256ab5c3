/** What @confluentinc/schemaregistry 1.10.1 writes. test/recipes checks them against it. */
export const CONFLUENT_HEADERS: [schemaId: number, messageIndexes: number[], hex: string][] = [
  [1, [0], '00 00 00 00 01 00'],
  [0, [1], '00 00 00 00 00 02 02'],
  [100001, [2], '00 00 01 86 a1 02 04'],
  [258, [0, 0], '00 00 00 01 02 04 00 00'],
  [7, [1, 0, 3], '00 00 00 00 07 06 02 00 06'],
  [2147483647, [63, 64, 300], '00 7f ff ff ff 06 7e 80 01 d8 04'],
];
