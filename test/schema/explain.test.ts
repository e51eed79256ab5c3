import fc from 'fast-check';
import {
  DataFormat,
  DeserializeError,
  mapOf,
  RuntimeTypeModel,
  Serializer,
  surrogate,
} from 'protocontract';
import { explain, type ExplainedField } from 'protocontract/schema';
import { fromHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address, Female, make, Person } from '../support/people';
import { SHAPES } from './shapes';

const flatten = (fields: readonly ExplainedField[]): ExplainedField[] =>
  fields.flatMap((field) => [field, ...flatten(field.fields)]);

/** Each field as path, offset, tag, length, payload, type and value. */
const rowsOf = ({ fields }: { fields: readonly ExplainedField[] }) =>
  flatten(fields).map((f) => [
    f.path,
    f.offset,
    f.tagBytes,
    f.lengthBytes,
    f.payloadBytes,
    f.type,
    f.value,
  ]);

function explainMember(type, hex: string, options = {}, modelOptions = {}) {
  const model = RuntimeTypeModel.create(modelOptions);
  return explain(holderOf(model, type, options).Holder, fromHex(hex), { model });
}

const ANN = fromHex('5a 02 0802  08 9601  12 03 416e6e  1a 03 0a 01 78');

test('a tree of members, with totals that add up', () => {
  const explanation = explain(Person, ANN);
  expect(rowsOf(explanation)).toEqual([
    ['Person.Female', 0, 1, 1, 2, 'Female', undefined],
    ['Person.Female.rank', 2, 1, 0, 1, 'int32', 2],
    ['Person.id', 4, 1, 0, 2, 'int32', 150],
    ['Person.name', 7, 1, 1, 3, 'string', 'Ann'],
    ['Person.address', 12, 1, 1, 3, 'Address', undefined],
    ['Person.address.line1', 14, 1, 1, 1, 'string', 'x'],
  ]);
  expect(explanation).toMatchObject({ size: 17, tagBytes: 6, lengthBytes: 4, payloadBytes: 7 });
  expect(rowsOf(explain(Female, ANN)).map(([, offset]) => offset)).toEqual([0, 2, 4, 7, 12, 14]);
});

test('it prints as a table', () => {
  const explanation = explainMember(['int32'], '08 01  08 ffffffffffffffffff01  08 03  12 01 41');
  expect(`${explanation}`).toBe(`\
Offset  Tag  Length  Payload  Field       Type    Value
     0    1       0        1  1 value[0]  int32   1
     2    1       0       10  1 value[1]  int32   -1
    13    1       0        1  1 value[2]  int32   3
    15    1       1        1  2           string  "A"

Bytes  Share  Count  Largest fields
   15    83%      3  value
    3    17%      1  2

18 bytes: payload 13 (72%), tags 4 (22%), lengths 1 (6%)

Saves  Member        Change
    9  Holder.value  use sint32 instead of int32
    1  Holder.value  set isPacked: true`);
  expect(explanation.toString({ maxRows: 1 })).toMatch(/int32 {2}1\n\.\.\. and 3 more fields\n/);
  expect(`${explain(Person, new Uint8Array())}`).toBe('0 bytes');
});

test('packed runs and single items share one count', () => {
  expect(rowsOf(explainMember(['sint32'], '0a 02 0102  08 03'))).toEqual([
    ['Holder.value', 0, 1, 1, 2, 'packed sint32', [-1, 1]],
    ['Holder.value[2]', 4, 1, 0, 1, 'sint32', -2],
  ]);
});

test('both tags of a group count as tags', () => {
  const group = { dataFormat: DataFormat.Group };
  expect(rowsOf(explainMember(Address, '0b 0a0178 0c', group))[0].slice(1, 5)).toEqual([
    0, 2, 0, 3,
  ]);
  expect(rowsOf(explainMember('datetime', '0b 0802 0c', group))).toEqual([
    ['Holder.value', 0, 2, 0, 2, 'DateTime', new Date('1970-01-02T00:00:00Z')],
  ]);
});

test('maps, null wrappers and boxes show their parts', () => {
  const entry = '0a 08 0801 12 04 0a02 0802';
  const paths = rowsOf(
    explainMember(mapOf('int32', 'timespan'), entry, { nullWrappedValue: true }),
  );
  expect(paths.map((row) => [row[0], row[5], row[6]])).toEqual([
    ['Holder.value[0]', 'map entry', undefined],
    ['Holder.value[0].key', 'int32', 1],
    ['Holder.value[0].value', 'null wrapper', undefined],
    ['Holder.value[0].value.value', 'TimeSpan', 86_400_000],
  ]);
  expect(rowsOf(explain('object', fromHex('2801')))).toEqual([
    ['object.value', 0, 1, 0, 1, 'bool', true],
  ]);
  expect(rowsOf(explain(['string'], fromHex('0a0141')))[0][0]).toBe('string.items[0]');
});

test('no surrogate runs', () => {
  const fail = (): never => {
    throw new Error('called');
  };
  const type = surrogate('string', { toWire: fail, fromWire: fail });
  expect(explainMember(type, '0a0141').fields[0].value).toBe('A');
});

test.each(SHAPES)('every byte of $title is accounted for', ({ type, options, value }) => {
  const model = RuntimeTypeModel.create();
  const { Holder, write } = holderOf(model, type, options);
  const { error, fields, size, ...totals } = explain(Holder, fromHex(write(value)), { model });
  expect(error).toBeUndefined();
  expect(flatten(fields).filter((field) => field.isUnknown)).toEqual([]);
  expect(totals.tagBytes + totals.lengthBytes + totals.payloadBytes).toBe(size);
});

describe('bytes that do not fit', () => {
  test('a wrong wire type is an error, or in the standard dialect an unknown field', () => {
    expect(explainMember('string', '0801').error).toMatchObject({
      code: 'WRONG_WIRE_TYPE',
      path: 'Holder.value',
      offset: 0,
    });
    const { error, fields } = explainMember('string', '0801', {}, { dialect: 'standard' });
    expect(error).toBeUndefined();
    expect(fields).toMatchObject([{ name: '1', isUnknown: true, type: 'varint', value: 1n }]);
  });

  test('a message that is cut short shows what there is of it', () => {
    const explanation = explain(Person, fromHex('08 01  1a 09 0a0178 1204 79'));
    expect(rowsOf(explanation).map(([path]) => path)).toEqual([
      'Person.id',
      'Person.address',
      'Person.address.line1',
    ]);
    expect(explanation.error).toBeInstanceOf(DeserializeError);
    expect(explanation.error).toMatchObject({
      code: 'TRUNCATED',
      path: 'Person.address',
      offset: 3,
    });
    expect(`${explanation}`).toMatch(/expected 9 bytes, but the message has 6 left$/);
  });

  test("the model's limits hold", () => {
    expect(explainMember(['int32'], '0a03 010203', {}, { maxElements: 2 }).error?.code).toBe(
      'MAX_ELEMENTS',
    );
    expect(explainMember(Address, '0a00', {}, { maxDepth: 1 }).error?.code).toBe('MAX_DEPTH');
    expect(explain(Person, Buffer.alloc(100_000, 0x23)).error?.code).toBe('MAX_DEPTH');
    expect(explainMember('int32', '0801', {}, { maxMessageSize: 1 }).error?.code).toBe(
      'MAX_MESSAGE_SIZE',
    );
  });

  test('nesting beyond the call stack is an error too', () => {
    const model = RuntimeTypeModel.create({ maxDepth: Infinity });
    const explanation = explain(Person, Buffer.alloc(100_000, 0x23), { model });
    expect(explanation.error?.code).toBe('MAX_DEPTH');
    expect(`${explanation}`).toContain('more fields');
  });

  test('text instead of bytes is thrown, with the fix', () => {
    expect(thrownBy(() => explain(Person, 'CAE=' as never)).message).toMatch(/Decode text first/);
  });

  test('it finds fault with the same bytes as deserialize', () => {
    const address = make(Address, { line1: 'Straße', line2: 'x' });
    const bytes = Serializer.for([Address]).serialize([address, address]);
    const edit = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 3 }), fc.nat(bytes.length), (edits, cut) => {
        const damaged = Buffer.from(bytes);
        for (const [at, byte] of edits) damaged[at] = byte;
        const input = damaged.subarray(0, edits.length ? undefined : cut);
        const explanation = explain([Address], input);
        const read = () => Serializer.deserialize([Address], input);
        if (explanation.error) expect(read).toThrow(DeserializeError);
        else expect(read).not.toThrow();
        expect(`${explanation}`).not.toMatch(/NaN|undefined| -\d+ \(/);
      }),
      { numRuns: 1000 },
    );
  });
});
