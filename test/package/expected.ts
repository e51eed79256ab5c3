// The bytes are those that protobuf-net 3.4.40 writes for the C# twins of the fixtures' values.

/** The company of fixtures/app/report.ts. */
export const COMPANY =
  '52050a0344453112045a6fc3ab1a20088180808080808010120408a29e021a02010222070a0374656110032a02080520022807';

/** The value of fixtures/app/inferred.ts. */
export const INFERRED = '0a016111000000000000f83f180120052a0408a29e02320201023a030a0162';

/** What a fixture reports when the company was written, and read back as it was. */
export const ROUND_TRIP = { written: COMPANY, rewritten: COMPANY, restored: true };

export const EVERY_MODE = { auto: ROUND_TRIP, generated: ROUND_TRIP, composed: ROUND_TRIP };
