// The twins of kinds/Program.cs. vectors/kinds.json has protobuf-net's bytes for each, by name.
import { join } from 'node:path';
import {
  asName,
  asString,
  DataFormat,
  defineContract,
  enumOf,
  mapOf,
  tupleOf,
} from 'protocontract';
import { make } from '../support/people';
import { startProject } from './dotnet';

export const KINDS_FILE = join(__dirname, 'vectors/kinds.json');

export async function recordKinds(): Promise<Record<string, string>> {
  const program = startProject('kinds');
  try {
    return JSON.parse(await program.readLine());
  } finally {
    await program.stop();
  }
}

const holder =
  (member = {}, contract = {}) =>
  (type, value?) => {
    class Holder {
      declare value;
    }
    defineContract(Holder, contract).add(1, 'value', type, member);
    return { type: Holder, value: make(Holder, { value }) };
  };
const held = holder();
const packed = holder({ isPacked: true });
const at300 = holder({}, { compatibilityLevel: 300 });
const root = (type, value, model?) => ({ type, value, model });

class Step {
  name = '';
  took = 0;
}
defineContract(Step, { isAutoTuple: true }).add(1, 'name', 'string').add(2, 'took', 'timespan');

class Grouped {
  x = 1;
}
defineContract(Grouped, { isGroup: true }).add(1, 'x', 'int32');

class Base {}
class GroupedSub extends Base {}
defineContract(Base).addSubType(10, GroupedSub);
defineContract(GroupedSub, { isGroup: true });

class Zeros {
  count = 0;
  took = 0;
  tries = 3;
}
defineContract(Zeros)
  .add(1, 'count', 'int32')
  .add(2, 'took', 'timespan')
  .add(3, 'tries', 'int32', { defaultValue: 3 });

class Once {
  count = 5;
  items = [1];
}
class Twice extends Once {}
defineContract(Once).add(1, 'count', 'int32').add(3, 'items', ['int32']).addSubType(10, Twice);
defineContract(Twice).add(2, 'count', 'int32').add(4, 'items', ['int32']);

const status = asName({ open: 0, paid: 1 });
const Wide = { Low: 1n, High: 1n << 40n };
const wide = enumOf(Wide, 'Wide', 'int64');
const unsigned = enumOf({ Top: 2 ** 32 - 1 }, 'Unsigned', 'uint32');
const long = asString('int64');
const pair = tupleOf(['string', 'int32']);
const step = make(Step, { name: 'a', took: 2000 });
const group = new Grouped();
const noGuid = '00000000-0000-0000-0000-000000000000';
const map = (...entries) => new Map(entries);

/** Each value has protobuf-net's bytes, and is read back from them. */
export const values = {
  'a name': held(status, 'paid'),
  'the name of zero': held(status, 'open'),
  'a number with no name': held(status, '7'),
  'packed names': packed([status], ['paid', 'open']),
  'names in a map': held(mapOf(status, status), map(['open', 'open'])),
  'a long as text': held(long, '-9223372036854775808'),
  'a ulong as text': held(asString('uint64'), '18446744073709551615'),
  'a zero as text': held(long, '0'),
  'packed longs as text': packed([long], ['1', '-1']),
  'longs as text in a map': held(mapOf(long, long), map(['0', '0'], ['1', '2'])),

  'a uint enum': held(unsigned, 2 ** 32 - 1),
  'a long enum': held(wide, Wide.High | Wide.Low),
  'a negative long enum': held(wide, -2n),
  'a ulong enum': held(enumOf({ Top: 2n ** 64n - 1n }, 'Widest', 'uint64'), 2n ** 64n - 1n),
  'a long enum as a name': held(asName(Wide, 'Wide', 'int64'), 'High'),
  'wide enums in a map': held(mapOf(unsigned, wide), map([0, 0n])),
  'packed long enums': packed([wide], [Wide.High, 0n]),

  'a tuple': held(pair, ['a', 0]),
  'a tuple with a null': held(pair, [undefined, 0]),
  'a tuple at the root': root(pair, ['a', 0]),
  'a KeyValuePair': held(tupleOf(['int32', 'bool']), [0, false]),
  'a tuple of zeros': held(tupleOf(['timespan', 'guid', 'decimal', status, 'double']), [
    0,
    noGuid,
    '0',
    'open',
    0,
  ]),
  'a tuple of collections': held(tupleOf([['int32'], mapOf('int32', 'int32')]), [
    [1, 2],
    map([0, 0]),
  ]),
  'a tuple of nine': held(tupleOf(Array(9).fill('int32')), [1, 2, 3, 4, 5, 6, 7, 8, 9]),
  'a list of tuples': held(
    [tupleOf(['int32', 'string'])],
    [
      [1, 'a'],
      [0, ''],
    ],
  ),
  'a tuple at level 300': at300(tupleOf(['timespan', 'guid', 'decimal']), [2000, noGuid, '0']),

  'a record': held(Step, step),
  'a record of zeros': held(Step, new Step()),
  'a record at level 300': at300(Step, step),
  'records in a list at level 300': at300([Step], [step]),
  'records in a map of lists at level 300': at300(mapOf('int32', [Step]), map([1, [step]])),
  'a record in a tuple at level 300': at300(tupleOf(['int32', Step]), [1, step]),
  'a record at the root of a level-300 model': root(Step, step, { compatibilityLevel: 300 }),

  IsGroup: held(Grouped, group),
  'IsGroup at the root': root(Grouped, group),
  'IsGroup in a root list': root([Grouped], [group]),
  'IsGroup in a map': held(mapOf(Grouped, Grouped), map([group, group])),
  'IsGroup in a tuple': held(tupleOf(['int32', Grouped]), [1, group]),
  'IsGroup on a subtype, held as itself': held(GroupedSub, new GroupedSub()),
  'IsGroup on a subtype, held as its base': held(Base, new GroupedSub()),

  'no implicit zero defaults': root(Zeros, new Zeros(), { useImplicitZeroDefaults: false }),
  'members annotated again': root(Once, new Twice()),

  'keys that are lists': held(
    mapOf(['int32'], 'string'),
    map([[1, 2], 'a'], [[3], 'c'], [[], 'b']),
  ),
  'keys that are lists of strings': held(mapOf(['string'], 'int32'), map([['a', 'b'], 0])),
  'keys that are lists at level 300': at300(mapOf(['timespan'], 'timespan'), map([[2000], 2000])),
};

/** Reading `input`, or else protobuf-net's bytes, and writing again gives protobuf-net's bytes. */
export const rewritten = {
  ticks: held('datetime'),
  'ticks in a Timestamp': at300('datetime'),
  'ticks in eight bytes': holder({ dataFormat: DataFormat.FixedSize })('datetime'),
  'ticks before 1970': held('datetime'),
  'the start of the last millisecond': held('datetime'),
  'a Timestamp twice': { ...at300('datetime'), input: '0a02083c0a0410c0843d' },
  'a DateTime twice': { ...held('datetime'), input: '0a0208020a021001' },
  'a Duration of 150 ns': { ...at300('timespan'), input: '0a03109601' },
};
