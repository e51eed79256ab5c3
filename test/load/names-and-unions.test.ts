// names=proto and oneof=union, on the plugin's classes and on loaded ones, against @bufbuild/protobuf.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createFileRegistry, fromBinary, fromJson, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Serializer } from 'protocontract';
import { fromJson as read, toJson } from 'protocontract/json';
import { getProto, loadDescriptors } from 'protocontract/schema';
import { toText } from 'protocontract/text';
import { load, Workspace } from '../plugin/workspace';
import { describeBackEnds } from '../support/back-ends';
import { toHex } from '../support/bytes';
import { setOf } from './sets';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas({
  'pay.proto': `syntax = "proto2"; package pay;
    message Payment {
      optional string _id = 1;
      optional int32 constructor = 2;
      optional int32 constructor_ = 3 [json_name = "second"];
      optional int32 __proto__ = 4;
      optional string user_id = 6;
      optional bool class = 9;
      // How it was paid.
      oneof paid_by {
        // The last digits.
        string card_number = 5;
        int64 cash = 7 [default = 5];
        Payment earlier = 8;
        ProtoOneof kind = 10;
        group Gift = 11 { optional string from = 1; }
      }
      oneof to_string { bool yes = 12; }
    }
    enum ProtoOneof { NONE = 0; }`,
});
const bytes = setOf(input);
const schema = createFileRegistry(fromBinary(FileDescriptorSetSchema, bytes)).getMessage(
  'pay.Payment',
)!;
const peerBytes = (json) => toBinary(schema, fromJson(schema, json));
const Plain = loadDescriptors(bytes).type('pay.Payment');
const generate = (...options: string[]) =>
  workspace.bundle(workspace.generate(input, options), ['pay'])[0].Payment;

const sources = workspace.generate(input, ['oneof=union']);
// The compiler must narrow the union by its case.
writeFileSync(
  join(sources, 'use.ts'),
  `import type { Payment } from './pay.js';
  export const cents = ({ paidBy }: Payment): bigint => (paidBy?.case === 'cash' ? paidBy.value : 0n);
  // @ts-expect-error
  export const wrong: Payment['paidBy'] = { case: 'cardNumber', value: 1n };`,
);
const UNIONS = {
  decorators: load(workspace.compile(sources, 'metadata'), 'pay').Payment,
  plain: generate('oneof=union', 'syntax=plain'),
  loaded: loadDescriptors(bytes, { oneof: 'union' }).type('pay.Payment'),
};

describe.each(Object.entries(UNIONS))('oneof=union, %s', (_, Payment) => {
  const CASES = [
    [{ cardNumber: '' }, 'cardNumber', ''],
    [{ cash: '0' }, 'cash', 0n],
    [{ earlier: { cash: '1' } }, 'earlier', { paidBy: { case: 'cash', value: 1n } }],
    [{ kind: 'NONE' }, 'kind', 0],
    [{ gift: { from: 'a' } }, 'gift', { from: 'a' }],
  ] as const;

  describeBackEnds('each case', (createModel) => {
    test("has the peer's bytes", () => {
      const model = createModel();
      for (const [json, name, value] of CASES) {
        const expected = peerBytes({ ...json, userId: 'u', yes: false });
        const payment = model.deserialize(Payment, expected);
        expect(payment).toEqual({
          userId: 'u',
          paidBy: { case: name, value },
          toString_: { case: 'yes', value: false },
        });
        expect(toHex(model.serialize(payment))).toBe(toHex(expected));
      }
    });
  });

  test('JSON, text and the schema are those of the plain oneof', () => {
    for (const [json] of CASES) {
      expect(toJson(Payment, read(Payment, json))).toEqual(json);
      expect(toText(Payment, read(Payment, json))).toBe(toText(Plain, read(Plain, json)));
    }
    expect(getProto(Payment, { syntax: 'proto2' })).toBe(getProto(Plain, { syntax: 'proto2' }));
    expect(Payment.defaults).toEqual({ cash: 5n });
  });
});

test('a union and its cases keep their comments', () => {
  const source = readFileSync(join(sources, 'pay.ts'), 'utf8');
  expect(source).toContain('  /** How it was paid. */\n  @ProtoOneof$({\n');
  expect(source).toContain(
    "    /** The last digits. */\n    | { case: 'cardNumber'; value: string }",
  );
});

test.each([
  ['generated', generate('names=proto', 'oneof=union')],
  ['loaded', loadDescriptors(bytes, { names: 'proto', oneof: 'union' }).type('pay.Payment')],
])('names=proto keeps every name that a class can have, %s', (_, Payment) => {
  const json = {
    Id: 'i',
    constructor: 1,
    Proto: 3,
    userId: 'u',
    class: true,
    cardNumber: 'c',
  };
  // The peer takes the two constructors for one field, so the second is added by hand.
  const payment = Serializer.deserialize(Payment, Uint8Array.of(...peerBytes(json), 0x18, 2));
  expect({ ...payment }).toEqual({
    _id: 'i',
    constructor__: 1,
    constructor_: 2,
    __proto___: 3,
    user_id: 'u',
    class: true,
    paid_by: { case: 'card_number', value: 'c' },
  });
  expect(toJson(Payment, payment)).toEqual({ ...json, second: 2 });
  expect(getProto(Payment, { syntax: 'proto2' })).toBe(getProto(Plain, { syntax: 'proto2' }));
});
