import type { Class } from 'protocontract';
import {
  contractOf,
  type ContractInfo,
  type MemberInfo,
  type TypeInfo,
} from 'protocontract/schema';

const HIDDEN = '[redacted]';

/** For members that were declared with `{ meta: { personal: true } }`. */
export const hasPersonalMeta = ({ meta }: MemberInfo): boolean =>
  !!(meta as { personal?: boolean } | undefined)?.personal;

/**
 * A plain copy of a message for a log, in which each personal member is hidden. It has only what the
 * contracts declare, so other properties and unknown fields stay out.
 * @param isPersonal For generated classes, pass `(member) => getOption(member, personal)`.
 */
export function redact(
  type: Class,
  message: object,
  isPersonal: (member: MemberInfo) => unknown = hasPersonalMeta,
): Record<string, unknown> {
  const { fullName, allMembers } = contractFor(type, message);
  // A subclass may declare a property again, which must not bring it to light.
  const hidden = new Set(allMembers.filter(isPersonal).map(({ key }) => key));
  // The content of an Any is the bytes of another message, which may have personal members.
  if (fullName === 'google.protobuf.Any') hidden.add('value');

  const copy = (type: TypeInfo, value: unknown): unknown => {
    if (value == null) return value;
    switch (type.kind) {
      case 'scalar':
        return value;
      case 'enum':
        return type.values.find((each) => each.value === value)?.name ?? value;
      case 'message':
        return redact(type.type, value, isPersonal);
      case 'list':
        return Array.from(value as Iterable<unknown>, (item) => copy(type.item, item));
      case 'tuple':
        return type.items.map((item, index) => copy(item, (value as unknown[])[index]));
      case 'map': {
        const entries =
          type.container === 'map' ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
        const pairs = entries.map(([key, item]) => [copy(type.key, key), copy(type.value, item)]);
        return pairs.some(([key]) => typeof key === 'object') ? pairs : Object.fromEntries(pairs);
      }
      case 'surrogate':
        return copy(type.wire, type.toWire(value));
      case 'boxed': {
        if (typeof value !== 'object' || value instanceof Date || value instanceof Uint8Array)
          return value;
        const held = type.cases.find(
          ({ type }) => type.kind === 'message' && value instanceof type.type,
        );
        return held ? copy(held.type, value) : HIDDEN;
      }
    }
  };

  return Object.fromEntries(
    allMembers.flatMap((member) => {
      const value = member.get(message);
      if (value === undefined) return [];
      return [[member.jsonName, hidden.has(member.key) ? HIDDEN : copy(member.type, value)]];
    }),
  );
}

/** The contract of the subtype that the message belongs to. */
function contractFor(type: Class, message: object): ContractInfo {
  const contract = contractOf(type);
  const subType = contract.subTypes.find((each) => message instanceof each.type);
  return subType ? contractFor(subType.type, message) : contract;
}
