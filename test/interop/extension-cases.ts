// The twins of the cases in extensions/Program.cs. Each `hex` is what protobuf-net writes after
// Extensible.AppendValue, which extensions.interop.ts checks live.
import {
  create,
  DataFormat,
  enumOf,
  ProtoContract,
  ProtoMember,
  ProtoSubType,
  type ExtensionOptions,
  type TypeExpression,
} from 'protocontract';

@ProtoContract({ extensible: true })
export class Item {
  @ProtoMember(1, 'int32') id = 0;
}

@ProtoSubType(2)
export class Parcel extends Item {
  @ProtoMember(1, 'int32') weight = 0;
}

@ProtoContract({ extensible: true, compatibilityLevel: 300 })
class Modern {}

@ProtoContract()
export class Label {
  @ProtoMember(1, 'string') text?: string;
  @ProtoMember(2, 'int32') size = 0;
}

interface Case {
  name: string;
  hex: string;
  type: TypeExpression;
  /** The values that are appended. */
  values: unknown[];
  /** What they read as, if that is not the last one. */
  read?: unknown;
  isList?: boolean;
  on?: new () => object;
  options?: ExtensionOptions;
}

const one = (name: string, type: TypeExpression, value: unknown, hex: string, rest = {}): Case => ({
  name,
  type,
  values: [value],
  hex,
  ...rest,
});

const date = new Date('2020-01-02T03:04:05Z');
const guid = '00112233-4455-6677-8899-aabbccddeeff';
const label = create(Label, { text: 'a', size: 2 });
const format = (dataFormat: DataFormat) => ({ options: { dataFormat } });

const DATE = 'a2060808caf6eae00b1003';
const GUID = 'a20612093322110055447766118899aabbccddeeff';
const DECIMAL = 'a206050896011804';

export const NUMBER = 100;

export const CASES: Case[] = [
  one('int32', 'int32', -5, 'a006fbffffffffffffffff01'),
  one('zero', 'int32', 0, 'a00600'),
  // C# asks for DataFormat.ZigZag, which protobuf-net ignores here.
  one('zigzag', 'int32', -5, 'a006fbffffffffffffffff01'),
  one('fixed', 'int64', -5n, 'a106fbffffffffffffff', format(DataFormat.FixedSize)),
  one('uint64', 'uint64', 2n ** 64n - 1n, 'a006ffffffffffffffffff01'),
  one('double', 'double', 1.5, 'a106000000000000f83f'),
  one('float', 'float', 1.5, 'a5060000c03f'),
  one('bool', 'bool', false, 'a00600'),
  one('string', 'string', 'héllo', 'a2060668c3a96c6c6f'),
  one('bytes', 'bytes', Buffer.of(1, 2, 3), 'a20603010203'),
  one('enum', enumOf({ None: 0, Red: 1, Green: 2 }), 2, 'a00602'),
  one('datetime', 'datetime', date, DATE),
  one('timespan', 'timespan', 2000, 'a2060408041003'),
  one('guid', 'guid', guid, GUID),
  one('decimal', 'decimal', '1.50', DECIMAL),
  one('message', Label, label, 'a206050a01611002'),
  one('group', Label, label, 'a3060a01611002a406', format(DataFormat.Group)),
  one('subtype-value', Item, create(Parcel, { id: 1, weight: 2 }), 'a20606120208020801'),
  one('on-subtype', 'int32', 7, '1203a00607', { on: Parcel }),
  one('on-base-level', 'int32', 7, '1200a00607', { on: Parcel, options: { extendee: Item } }),
  one('level-300-datetime', 'datetime', date, DATE, { on: Modern }),
  one('level-300-guid', 'guid', guid, GUID, { on: Modern }),
  one('level-300-decimal', 'decimal', '1.50', DECIMAL, { on: Modern }),
  { name: 'numbers', type: 'int32', values: [1, 0, 2], isList: true, hex: 'a00601a00600a00602' },
  {
    name: 'messages',
    type: Label,
    values: [label, create(Label, { text: 'b' })],
    isList: true,
    hex: 'a206050a01611002a206030a0162',
  },
  { name: 'last-wins', type: 'int32', values: [1, 2], hex: 'a00601a00602' },
  {
    name: 'merged',
    type: Label,
    values: [{ text: 'a' }, { size: 2 }],
    read: label,
    hex: 'a206030a0161a206021002',
  },
];
