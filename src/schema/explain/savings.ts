import { isReserved } from '../../plan/level-checks.js';
import type { ListPlan, ScalarPlan } from '../../plan/plan.js';
import { canWritePacked } from '../../plan/values.js';
import type { ScalarCodec } from '../../types/codec.js';
import { trialWrite } from '../../types/trial.js';
import { tagOf, varintSize } from '../../wire/tags.js';
import type { WireField, WireMessage } from '../fields.js';
import { plainCodec } from '../scalars.js';
import { factsOf } from '../type-facts.js';
import type { ExplainedField, Saving } from './explanation.js';
import { declarationOf } from './labels.js';
import { sizeOf } from './totals.js';
import type { Instance } from './walker.js';

/** The occurrences of one field in one message. There may be none. */
interface Use {
  readonly instance: Instance;
  readonly fields: readonly ExplainedField[];
}

type Proposal = Omit<Saving, 'member'>;

const SIGNED_32 = ['int32', 'sint32', 'sfixed32'];
const FAMILIES = [
  SIGNED_32,
  ['uint32', 'fixed32'],
  ['int64', 'sint64', 'sfixed64'],
  ['uint64', 'fixed64'],
];

const LAST_SHORT_NUMBER = 15;

export function findSavings(instances: Map<WireMessage, Instance[]>): Saving[] {
  const savings: Saving[] = [];
  for (const [message, messages] of instances) {
    const freeNumber = shortFreeNumber(message, messages);
    for (const [number, known] of message.byNumber) {
      const uses = messages.map((instance) => ({
        instance,
        fields: instance.fields.filter((field) => field.number === number && !field.isUnknown),
      }));
      const proposals = [
        repack(number, known, uses),
        // A box picks its field by the type, so another type is more than another encoding.
        message.kind === 'boxed' ? undefined : retype(number, known, uses),
        group(known, uses),
        renumber(freeNumber, uses),
      ];
      for (const proposal of proposals) {
        if (proposal && proposal.bytes > 0)
          savings.push({ member: declarationOf(known), ...proposal });
      }
    }
  }
  return savings.sort((a, b) => b.bytes - a.bytes);
}

/**
 * What the whole message saves when the fields of each use take `newSize` bytes. The lengths of the
 * enclosing messages change too, except for those in `grouped`, which no longer have one.
 */
function saved(
  uses: readonly Use[],
  newSize: (fields: readonly ExplainedField[]) => number,
  grouped?: Set<ExplainedField>,
): number {
  const payloads = new Map<ExplainedField, number>();
  let total = 0;
  for (const { instance, fields } of uses) {
    let less = sum(fields, sizeOf) - newSize(fields);
    for (let at = instance; less !== 0 && at.field; at = at.parent!) {
      const { field } = at;
      if (field.lengthBytes === 0 || grouped?.has(field)) continue;
      const before = payloads.get(field) ?? field.payloadBytes;
      payloads.set(field, before - less);
      less += varintSize(before) - varintSize(before - less);
    }
    total += less;
  }
  return total;
}

function sum<T>(items: readonly T[], size: (item: T) => number): number {
  return items.reduce((total, item) => total + size(item), 0);
}

const valuesIn = (fields: readonly ExplainedField[]): unknown[] =>
  fields.flatMap((field) => field.value);

/** The size of some values under one field number, as the serializer would write them. */
function sizeAs(number: number, codec: ScalarCodec, values: unknown[], list?: ListPlan): number {
  const tagSize = varintSize(tagOf(number, 0));
  const payload = sum(values, (value) => trialWrite(codec, value).length);
  const packs = list?.packed && values.length !== (list.packsAsProtobufNet ? 1 : 0);
  return payload + (packs ? tagSize + varintSize(payload) : tagSize * values.length);
}

function repack(number: number, known: WireField, uses: Use[]): Proposal | undefined {
  const { value, member } = known;
  if (!member || value.kind !== 'list' || !canWritePacked(value.item)) return undefined;
  const { codec } = known.item as ScalarPlan;
  const list = { ...value, packed: !value.packed };
  // An absent list stays absent if it reads as null or undefined, and costs bytes if as empty.
  const bytes = saved(uses, (fields) =>
    fields.length === 0 && member.hasPresence ? 0 : sizeAs(number, codec, valuesIn(fields), list),
  );
  return list.packed
    ? { change: 'pack', bytes, advice: 'set isPacked: true' }
    : { change: 'unpack', bytes, advice: 'remove isPacked' };
}

function retype(number: number, known: WireField, uses: Use[]): Proposal | undefined {
  const { item, value, member } = known;
  if (item.kind !== 'scalar' || item.enum || factsOf(item).meaning) return undefined;
  const from = item.codec.protoType;
  const isFloating = from === 'double' || from === 'float';
  const types = isFloating ? [...SIGNED_32, 'float'] : FAMILIES.find((all) => all.includes(from));
  const list = value.kind === 'list' ? value : undefined;
  // The plain codecs of 64 bits take no numbers, which `asNumber` gives.
  const plain = (each: unknown): unknown => (from.endsWith('64') ? BigInt(each as number) : each);
  const values = uses.flatMap(({ fields }) => valuesIn(fields));
  if (member?.defaultValue !== undefined) values.push(member.defaultValue);
  let best: Proposal | undefined;
  for (const to of types ?? []) {
    const codec = plainCodec(to);
    if (to === from || !values.every((each) => codec.holds(plain(each)))) continue;
    const bytes = saved(uses, (fields) =>
      fields.length === 0 ? 0 : sizeAs(number, codec, valuesIn(fields).map(plain), list),
    );
    const advice = `use ${to} instead of ${from}${isFloating ? ', if all values fit as these do' : ''}`;
    if (!best || bytes > best.bytes) best = { change: 'retype', to, bytes, advice };
  }
  return best;
}

function group({ item, member }: WireField, uses: Use[]): Proposal | undefined {
  if (!member || item.kind !== 'message' || item.group) return undefined;
  const asGroup = (field: ExplainedField): number =>
    field.lengthBytes === 0 ? sizeOf(field) : field.tagBytes * 2 + field.payloadBytes;
  const grouped = new Set(uses.flatMap(({ fields }) => fields));
  const bytes = saved(uses, (fields) => sum(fields, asGroup), grouped);
  return { change: 'group', bytes, advice: 'set dataFormat: DataFormat.Group' };
}

function renumber(to: number | undefined, uses: Use[]): Proposal | undefined {
  if (to === undefined) return undefined;
  const bytes = saved(uses, (fields) =>
    sum(fields, (field) => {
      const tagSize = varintSize(tagOf(field.number, 0));
      const tags = field.tagBytes >= tagSize * 2 ? 2 : 1;
      return sizeOf(field) - tags * (tagSize - 1);
    }),
  );
  return { change: 'renumber', to, bytes, advice: `use the field number ${to}` };
}

/** The lowest number with a tag of one byte that the contract neither uses nor reserves. */
function shortFreeNumber(
  { plan, byNumber }: WireMessage,
  messages: Instance[],
): number | undefined {
  if (!plan) return undefined;
  const reserved = plan.options.reserved ?? [];
  for (let number = 1; number <= LAST_SHORT_NUMBER; number++) {
    if (isReserved(number, reserved) || byNumber.has(number)) continue;
    // An unknown field shows that another version of the contract has taken the number.
    if (!messages.some(({ fields }) => fields.some((field) => field.number === number)))
      return number;
  }
  return undefined;
}
