// Turns plans into a lock.
import { isDeepStrictEqual } from 'node:util';
import { isPlainObject } from '../../errors/describe.js';
import type { ModelOptions } from '../../model/options.js';
import { pickClasses } from '../../model/picks.js';
import { Serializer } from '../../model/runtime-type-model.js';
import { Snapshot } from '../../model/snapshot.js';
import { TypeModel } from '../../model/type-model.js';
import {
  ownLevel,
  partsOf,
  type BuiltInPlan,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
  type MessagePlan,
  type ScalarPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import { jsonNamesOf, enumEntries } from '../../schema/enums.js';
import { jsonNameOf } from '../../schema/names.js';
import { declaredDefault, isWireZero } from '../../schema/proto/presence.js';
import { isService, pathOf, type Service } from '../../service/service.js';
import { cached } from '../../types/cache.js';
import { findRoots } from '../compile/find-roots.js';
import { absencesOf, textOf } from './initial-values.js';
import {
  byKey,
  claim,
  LOCK_VERSION,
  sortedTable,
  type Absence,
  type Field,
  type Lock,
  type LockedClass,
  type LockedEnum,
  type LockedMethod,
  type Root,
  type Layout,
  type Table,
} from './lock.js';
import { NET_TYPES } from './scalars.js';

/**
 * The lock of the contracts, types and services that some modules export, and of all that those reach.
 * @param options Replace those of the model, as they do in a precompiled module.
 */
export function lockOf(
  modules: readonly Record<string, unknown>[],
  model: TypeModel = Serializer,
  options: ModelOptions = {},
): Lock {
  const exported = modules
    .flatMap((values) => Object.entries(values))
    .sort(byKey)
    .map(([name, value]) => ({ name, value, specifier: '' }));
  const { catalog } = model;
  const { planner } = new Snapshot((type) => catalog.declarationOf(type), {
    ...catalog.options,
    ...options,
  });
  const describer = new Describer();
  const others = exported.filter(({ value }) => !isService(value));
  for (const { name, path = '', value } of findRoots(others, model)) {
    if (!/\.methods\b.*\.(request|response)$/.test(path))
      describer.addRoot(name + path, value, planner);
  }
  for (const service of servicesIn(exported.map(({ value }) => value))) {
    // As in compile, the given model stands in for a precompiled one, and for none.
    const own = service.model;
    const isOther = own !== model && own instanceof TypeModel;
    describer.addService(service, isOther ? own.catalog.current().planner : planner);
  }
  return describer.finish();
}

function servicesIn(values: unknown[]): Service[] {
  // A Set's iterator also visits what is added on the way, as from `export * as shop`.
  const found = new Set(values);
  for (const value of found) {
    if (isPlainObject(value) && !isService(value))
      Object.values(value).forEach((each) => found.add(each));
  }
  return [...found].filter(isService);
}

const flag = (value: unknown): true | undefined => (value ? true : undefined);
const unlessSame = (name: string, usual: string): string | undefined =>
  name === usual ? undefined : name;

class Describer {
  private readonly classes = new Map<string, LockedClass>();
  private readonly enums = new Map<string, LockedEnum>();
  private readonly types = new Map<string, Root>();
  private readonly methods = new Map<string, LockedMethod>();
  private readonly ids = new Map<unknown, string>();
  // A queue, since a chain of contracts may be longer than the call stack is deep.
  private readonly unfilled: (() => void)[] = [];

  addRoot(name: string, type: unknown, planner: Planner): void {
    // A pick reads a part of a contract, and has no data of its own.
    if (holdsPick(planner.planRoot(type, name))) return;
    const root = this.root(name, type, planner);
    const isClass =
      typeof type === 'function' && !planner.contractOptions(type as never)?.surrogate;
    if (isClass && root.class) this.classes.get(root.class)!.exported = true;
    else claim(this.types, name, root);
  }

  addService(service: Service, planner: Planner): void {
    for (const [key, method] of Object.entries(service.methods)) {
      const path = pathOf(service, key).slice(1);
      const kinds = ['unary', 'serverStreaming', 'clientStreaming', 'duplexStreaming'];
      this.methods.set(path, {
        kind: kinds[+method.responseStream + 2 * +method.requestStream],
        request: this.root(`${path}.request`, method.request, planner),
        response: this.root(`${path}.response`, method.response, planner),
      });
    }
  }

  finish(): Lock {
    for (const fill of this.unfilled) fill();
    return {
      version: LOCK_VERSION,
      classes: sortedTable(this.classes),
      enums: sortedTable(this.enums),
      types: sortedTable(this.types),
      methods: sortedTable(this.methods),
    };
  }

  private root(name: string, type: unknown, planner: Planner): Root {
    const layout = this.layout(planner.planRoot(type, name), name, planner);
    // A whole message has no tag that could make it a group.
    if (layout.class) return { ...layout, group: undefined };
    return { ...layout, dialect: planner.options.dialect === 'standard' ? 'standard' : undefined };
  }

  /** `holder` names a tuple, and an enum that has no name. */
  private layout(plan: ValuePlan, holder: string, planner: Planner): Layout {
    const inner = (part: ValuePlan): Layout => this.layout(part, holder, planner);
    const group = flag('group' in plan && plan.group);
    switch (plan.kind) {
      case 'scalar':
      case 'builtIn':
        return {
          ...leafOf(plan),
          enum: 'enum' in plan ? this.enumId(plan, holder) : undefined,
          group,
        };
      case 'message':
        return {
          type: 'message',
          class: this.classId(planner.planClass(plan.type, plan.level), planner),
          group,
        };
      case 'surrogate': {
        if (plan.isTuple) {
          const { type, level } = plan.wire as MessagePlan;
          this.classId(planner.planClass(type, level), planner, `${holder}(tuple)`);
        }
        return inner(plan.wire);
      }
      case 'wrapper':
        return { type: 'wrapper', group, of: inner(plan.inner) };
      case 'map':
        return { type: 'map', group, key: inner(plan.key), of: inner(plan.value) };
      case 'boxed': {
        const kinds = plan.layout.map(({ number, value }) => [number, inner(value)]);
        return { type: 'boxed', group, kinds: Object.fromEntries(kinds) };
      }
      case 'list': {
        const { container, item } = plan;
        const isNarrow = typeof container === 'function' && container.BYTES_PER_ELEMENT < 4;
        // Each message, and each run of bytes, is read as a new object.
        const hasEquals = item.kind !== 'message' && inner(item).type !== 'bytes';
        const distinct = flag(container === 'set' && hasEquals);
        const of = isNarrow ? { ...inner(item), as: container.name } : inner(item);
        const ofDates = flag(distinct && 'codec' in item && item.codec.zero instanceof Date);
        return { type: 'list', packed: flag(plan.packed), distinct, ofDates, of };
      }
    }
  }

  private enumId(plan: ScalarPlan, holder: string): string {
    const { values: source, name } = plan.enum!;
    const entries = enumEntries(source)
      .sort(([, a], [, b]) => +(a > b) - +(a < b))
      .map(([key, number]) => [
        key,
        Number.isSafeInteger(Number(number)) ? Number(number) : `${number}`,
      ]);
    const jsonNames = jsonNamesOf(source);
    const locked = {
      unnamed: flag(name === undefined),
      values: Object.fromEntries(entries),
      json: jsonNames && Object.fromEntries(jsonNames),
    };
    // The object of `asName` is often written out again at each use.
    return cached(this.ids, JSON.stringify([name, locked]), () =>
      claim(this.enums, name ?? holder, locked),
    );
  }

  /** A subclass may give its base's members other initial values, or skip the constructor alone. */
  private noteInherited(
    { levels }: ClassPlan,
    absences: Map<MemberPlan, Absence>,
    planner: Planner,
  ): void {
    const bases = levels.slice(0, -1);
    bases.forEach(({ type, members }, depth) => {
      const { fields } = this.classes.get(this.classId(planner.planClass(type), planner))!;
      const path = bases
        .slice(depth)
        .map(({ next }) => next!.number)
        .join('.');
      for (const member of members) {
        const [field, absence] = [fields[member.number], absences.get(member)!];
        const isSame =
          field.default === absence.default && isDeepStrictEqual(field.initial, absence.initial);
        if (!isSame) (field.inSubtypes ??= {})[path] = absence;
      }
    });
  }

  private classId(plan: ClassPlan, planner: Planner, tupleName?: string): string {
    // The class of `unknownSubType` has no number and no members, so its base stands for it.
    const base = plan.levels.at(-2);
    if (base?.unknownSubType === plan.type)
      return this.classId(planner.planClass(base.type), planner);
    return cached(this.ids, plan, () => {
      const usual = pickClasses.has(plan.type) ? plan.type.name : plan.fullName;
      const id = claim(this.classes, tupleName ?? usual, { fields: {} });
      const level = ownLevel(plan);
      const reserved = (plan.options.reserved ?? [])
        .filter((entry) => typeof entry !== 'string')
        .map((entry) =>
          [entry]
            .flat()
            .map((number) => Math.max(number, 0))
            .join('-'),
        );
      const fields: Table<Field> = {};
      this.classes.set(id, {
        name: unlessSame(plan.fullName, id),
        exported: undefined,
        abstract: flag(plan.options.isAbstract),
        takesUnknownSubtypes: flag(level.unknownSubType),
        dialect: level.dialect === 'standard' ? 'standard' : undefined,
        base: base && this.classId(planner.planClass(base.type), planner),
        reserved: reserved.length > 0 ? reserved : undefined,
        fields,
      });
      this.unfilled.push(() => {
        const absences = absencesOf(plan, planner);
        this.noteInherited(plan, absences, planner);
        for (const member of level.members) {
          const { name, key, value, label, oneof } = member;
          fields[member.number] = {
            name,
            property: unlessSame(String(key), name),
            json: unlessSame(jsonNameOf(member), name),
            ...this.layout(value, id + label, planner),
            ...absences.get(member),
            implied: impliedBy(member, level),
            mandatory: flag(member.isMandatory),
            oneof,
          };
        }
        for (const { number, type, group } of level.subTypes) {
          const name = this.classId(planner.planClass(type), planner);
          fields[number] = { name, type: 'subtype', class: name, group: flag(group) };
        }
      });
      return id;
    });
  }
}

function holdsPick(plan: ValuePlan): boolean {
  return plan.kind === 'message' ? pickClasses.has(plan.type) : partsOf(plan).some(holdsPick);
}

function leafOf({ typeName, variant, codec }: ScalarPlan | BuiltInPlan): Layout {
  const { protoType, time } = codec;
  if (!NET_TYPES.includes(typeName))
    return { type: protoType, as: variant === 'asNumber' ? 'number' : undefined };
  const as = variant === 'asTicks' ? 'ticks' : time?.step === 1 ? 'nanoseconds' : undefined;
  return { type: typeName, wire: protoType.replace(/^\./, ''), as };
}

function impliedBy(member: MemberPlan, level: LevelPlan): string | undefined {
  const declared = declaredDefault(member, level);
  const isZero = declared === undefined || isWireZero((member.value as ScalarPlan).codec, declared);
  return isZero ? undefined : textOf(member.value, declared);
}
