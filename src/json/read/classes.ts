import { keepShape } from '../../compile/composed/creation.js';
import { absentValueSetter, construct, getMember, setMember } from '../../compile/instances.js';
import { isExposed, watch, writableValue } from '../../compile/ownership.js';
import { refuseAbstract } from '../../compile/routing.js';
import { isInHierarchy } from '../../compile/subtypes.js';
import { abridge, describe, quote } from '../../errors/describe.js';
import { Fault, tooDeep, within } from '../../errors/fault.js';
import type { Properties } from '../../plan/access.js';
import { withGuardsOf } from '../../plan/guards.js';
import {
  isMergeable,
  ownLevel,
  type ClassPlan,
  type MemberPlan,
  type MessagePlan,
} from '../../plan/plan.js';
import { hintForExtension } from '../../values/extensions/listed.js';
import { subTypeWith } from '../../values/properties.js';
import { NO_LIMITS } from '../../wire/limits.js';
import { Reader } from '../../wire/reader.js';
import { extensionFromJson } from '../extensions.js';
import { SKIPPED } from '../leaves/enums.js';
import { TYPE_KEY, typeNameOf, typeNamesOf, UNKNOWN_KEY } from '../names.js';
import { asRecord, invalidJson, type JsonRecord } from '../tree.js';
import { readUnknown } from '../unknown-fields.js';
import { baseOfUnknown, keepKey } from '../unknown-subtypes.js';
import { isNullAValue } from '../well-known.js';
import { claim, type ReadContext, type Reading, type ReadJson } from './context.js';
import { Keys } from './keys.js';
import { specialReader } from './well-known.js';

/** Reads the declared class, or the subtype of it that `$type` names. */
export function messageReader({ type, level }: MessagePlan, context: ReadContext): ReadJson {
  const { planner } = context.snapshot;
  const plan = planner.planClass(type, level);
  const declared = context.classReaderOf(plan);
  if (!isInHierarchy(plan)) return (json, reading) => declared.read(json, reading);
  const readers = new Map<unknown, { read: ReadJson }>();
  const names = typeNamesOf(plan, planner);
  for (const [name, linked] of names) {
    const subType = planner.planClass(linked);
    if (subType.levels.some((each) => each.type === type)) {
      readers.set(name, context.classReaderOf(subType));
    }
  }
  const { unknownSubType } = ownLevel(plan);
  const other = unknownSubType && context.classReaderOf(planner.planClass(unknownSubType));
  return (json, reading) => {
    const name = asRecord(json)[TYPE_KEY];
    const reader = name === undefined ? declared : readers.get(name);
    if (reader) return reader.read(json, reading);
    if (other && typeof name === 'string' && !names.has(name)) return other.read(json, reading);
    const reason = `expected "${TYPE_KEY}" to be one of ${[...readers.keys()].join(', ')}, got ${describe(name)}`;
    throw new Fault('UNEXPECTED_SUBTYPE', reason);
  };
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

type Fill = (owner: object, record: JsonRecord, reading: Reading) => void;

export function classReader(plan: ClassPlan, context: ReadContext): ReadJson {
  const asMembers = specialReader(plan, context);
  const { isAbstract } = plan.options;
  const { codecOf } = context.snapshot.compiler;
  const { footprint } = codecOf(plan.type, plan.level);
  let fill: Fill | undefined;
  return (json, reading) => {
    if ((reading.depthLeft -= plan.levels.length) < 0) tooDeep();
    const record = asMembers ? asMembers(json, reading) : asRecord(json);
    if (isAbstract) refuseAbstract(codecOf(plan.type), codecOf);
    const owner = construct(plan);
    footprint.learn(owner);
    claim(reading, 1, footprint.bytes);
    if (!fill) keepShape(plan, owner);
    (fill ??= filler(withGuardsOf(plan, owner), context))(owner, record, reading);
    reading.depthLeft += plan.levels.length;
    return owner;
  };
}

interface Field {
  readonly member: MemberPlan;
  readonly read: ReadJson;
  readonly takesNull: boolean;
  /** Whether items go into the collection that the object has, as a callback may have filled it. */
  readonly merges: boolean;
  /** Its oneof, unique across the levels. */
  readonly oneof: string | undefined;
}

function filler(plan: ClassPlan, context: ReadContext): Fill {
  const { beforeDeserialization, afterDeserialization } = plan.callbacks;
  const setAbsentValues = absentValueSetter(plan);
  const fields = plan.levels.flatMap(({ members, dialect }, depth) =>
    members.map((member): Field => ({
      member,
      read: context.readerOf(member.value, dialect),
      takesNull: member.writesNull || isNullAValue(member.value, context.snapshot.planner),
      merges: member.replaces === 'never' && isMergeable(member.value),
      oneof: member.oneof && `${depth}.${member.oneof}`,
    })),
  );
  const keys: Keys<Field> = new Keys(plan, fields);
  const { byJsonName } = keys;
  const { codecOf } = context.snapshot.compiler;
  const exposed = isExposed(plan);
  // The class for unknown subtypes has its own name in JSON only if it was read from bytes.
  const ownName = baseOfUnknown(plan) && typeNameOf(plan, context.snapshot.planner);

  const readOtherKey = (owner: object, key: string, json: unknown, reading: Reading): void => {
    if (key === UNKNOWN_KEY && plan.extensible)
      return readUnknown(plan, owner, json, reading.root.limits, reading.budget);
    if (key === TYPE_KEY && (isInHierarchy(plan) || json === plan.name)) return;
    // System.Text.Json writes `countSpecified` beside `count`.
    if (key in owner && fields.some(({ member }) => member.specifiedKey === key)) return;
    const { extensions } = reading;
    for (const { type } of plan.levels) {
      const extension = extensions?.find(type, key);
      if (extension) return extensionFromJson(extension, owner, json, reading, context);
    }
    if (context.ignoreUnknownFields || json === undefined) return;
    if (key.startsWith('[') && key.endsWith(']')) {
      const reason = `${plan.name} has no extension ${quote(abridge(key))}. ${hintForExtension(key, extensions)}`;
      throw new Fault('INVALID_VALUE', reason);
    }
    const subType = subTypeWith(plan, key, context.snapshot.planner);
    if (!subType) keys.refuse(key);
    const reason = `${describe(key)} is a member of ${subType.name}, and not of ${plan.name}. Name the subtype in "${TYPE_KEY}"`;
    throw new Fault('UNEXPECTED_SUBTYPE', reason);
  };

  return (owner, record, reading) => {
    setAbsentValues(owner);
    // It notes the object's own collections, since the user's code may put shared ones in their place.
    const watcher = exposed ? new Reader(NO_BYTES, 0, 0, NO_LIMITS) : undefined;
    if (watcher) watch(watcher, plan, owner, false);
    beforeDeserialization?.(owner);
    let underOtherNames: Set<Field> | undefined;
    let inOneofs: Field[] | undefined;
    for (const key in record) {
      if (!Object.prototype.hasOwnProperty.call(record, key)) continue;
      const json = record[key];
      const field =
        byJsonName.get(key) ?? keys.findOther(key, record, (underOtherNames ??= new Set()));
      if (!field) {
        if (ownName && (record[TYPE_KEY] ?? ownName) !== ownName)
          keepKey(owner, key, json, reading.budget);
        else readOtherKey(owner, key, json, reading);
        continue;
      }
      if (json === undefined || (json === null && !field.takesNull)) continue;
      const { member } = field;
      try {
        let existing: unknown = field.merges ? (getMember(member, owner) ?? undefined) : undefined;
        if (watcher && existing) existing = writableValue(watcher, member, owner, codecOf);
        const value = field.read(json, reading, existing);
        if (value === SKIPPED) continue;
        if (field.oneof) choose(field, (inOneofs ??= []));
        setMember(member, owner, value);
        if (member.setsSpecified)
          (owner as Properties)[member.specifiedKey!] = isSpecified(member, record);
      } catch (error) {
        throw within(error, member.label);
      }
    }
    afterDeserialization?.(owner);
  };
}

function isSpecified({ specifiedKey }: MemberPlan, record: JsonRecord): boolean {
  const json = record[specifiedKey!] ?? true;
  return typeof json === 'boolean'
    ? json
    : invalidJson(`${specifiedKey} to be true or false`, json);
}

function choose(field: Field, chosen: Field[]): void {
  const rival = chosen.find(({ oneof }) => oneof === field.oneof)?.member;
  if (rival) {
    const reason = `${String(rival.key)} is set too, in the oneof ${rival.oneof}. Remove it or ${String(field.member.key)}`;
    throw new Fault('INVALID_VALUE', reason);
  }
  chosen.push(field);
}
