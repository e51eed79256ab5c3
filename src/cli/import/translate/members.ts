import type { MemberOptions } from '../../../contracts/options.js';
import { shortestFloat } from '../../../schema/shortest-float.js';
import { DataFormat } from '../../../types/options.js';
import { camelCase, type Constant, type MemberDescription } from '../../print/index.js';
import {
  wireOf,
  type Format,
  type Member,
  type Scalar,
  type WireShape,
  type Wrapper,
} from '../description.js';
import { commentsOf, type Catalog } from './catalog.js';
import { isZeroSkipped, valueOf, zeroOf } from './scalars.js';
import { isAbstract, type Carried } from './selection.js';

type Presence = Pick<MemberDescription, 'initial' | 'fallback' | 'options'>;

export function describeMember(
  member: Member,
  owner: Carried,
  catalog: Catalog,
): Omit<MemberDescription, 'property'> {
  const { number, shape, name, schemaName = name } = member;
  const isMap = shape.kind === 'map';
  const formats = { value: isMap ? member.valueFormat : member.format, key: member.keyFormat };
  const presence = 'item' in shape ? ofCollection(member) : ofSingle(member, owner, catalog);
  const level = catalog.levelOf(shape, member.level);
  const framing = (part: WireShape, format: Format): DataFormat | undefined =>
    formatOption(part, format, member.level);
  const options: MemberOptions = {
    ...presence.options,
    ...(isMap
      ? {
          dataFormat: member.format === 'Group' ? DataFormat.Group : undefined,
          keyFormat: framing(shape.key, member.keyFormat),
          valueFormat: framing(shape.item, member.valueFormat),
        }
      : { dataFormat: framing('item' in shape ? shape.item : shape, member.format) }),
    compatibilityLevel: level === owner.level ? undefined : level,
    name: schemaName !== name && /^[a-z_]\w*$/i.test(schemaName) ? schemaName : undefined,
  };
  const type = catalog.typeOf(shape, formats);
  return { ...presence, number, type, options, comments: commentsOf(member.comment) };
}

/** The format, where it changes the bytes and the type's name does not already say it. */
function formatOption(shape: WireShape, format: Format, level: number): DataFormat | undefined {
  if (shape.kind === 'surrogate') {
    const isMessage = wireOf(shape).kind === 'contract';
    return formatOption(shape.wire, isMessage ? format : shape.format, shape.level);
  }
  let effective: Format[] = [];
  if (shape.kind === 'contract') effective = ['Group'];
  else if (shape.kind !== 'scalar') return undefined;
  else if (shape.scalar === 'Guid') effective = [level < 300 ? 'Group' : 'FixedSize'];
  else if (shape.scalar === 'DateTime' || shape.scalar === 'TimeSpan') {
    effective = level > 200 ? ['Group'] : ['Group', 'FixedSize', 'WellKnown'];
  }
  return effective.includes(format) ? DataFormat[format] : undefined;
}

const wrapperOption = (wrapper: Wrapper | undefined): true | 'group' | undefined =>
  wrapper === 'message' ? true : wrapper;

/** Whether it is written as one field, which is then there for an empty list too. */
export function packs({ shape, isPacked, supportsNull, valueWrapper }: Member): boolean {
  if (!isPacked || supportsNull || valueWrapper) return false;
  if (shape.kind !== 'list' && shape.kind !== 'set') return false;
  const { item } = shape;
  return item.kind === 'scalar'
    ? /Int|Byte$|Char|Boolean|Single|Double/.test(item.scalar)
    : item.kind === 'enum';
}

function ofCollection(member: Member): Presence {
  const nullWrappedValue = member.supportsNull ? 'group' : wrapperOption(member.valueWrapper);
  const nullWrappedCollection = wrapperOption(member.collectionWrapper);
  const options: MemberOptions = {
    optional: nullWrappedCollection && true,
    isPacked: packs(member) || undefined,
    overwriteList: member.overwritesList || undefined,
    nullWrappedValue,
    nullWrappedCollection,
  };
  return { options, initial: nullWrappedCollection ? undefined : [] };
}

function scalarOf(shape: WireShape, catalog: Catalog): Scalar {
  if (shape.kind === 'scalar') return shape.scalar;
  return catalog.selection.enums.get((shape as { id: string }).id)!.underlying;
}

/** The value of a scalar or an enum that C# has spelled. */
export function constantOf(shape: WireShape, text: string, catalog: Catalog): Constant {
  const scalar = scalarOf(shape, catalog);
  const value = valueOf(scalar, text);
  return scalar === 'Single' ? shortestFloat(value as number) : value;
}

/** Whether a new instance of its class is the `default` of the struct, on which no initializer runs. */
function startsAsZeros(struct: WireShape, catalog: Catalog): boolean {
  if (struct.kind !== 'contract' || catalog.typeOf(struct).kind !== 'class') return false;
  const { members, uncarriedInitializers } = catalog.contract(struct.id);
  const isZero = ({ shape, initializer }: Member): boolean =>
    initializer === undefined || initializer === zeroOf(scalarOf(shape, catalog));
  return uncarriedInitializers.length === 0 && members.every(isZero);
}

/** Whether C# would read a value that is left off as something else, when this class is sent. */
export function startsOtherwiseIn(contract: Carried, member: Member): boolean {
  return [contract.id, ...contract.leftOutSubTypes].some((id) =>
    member.startsOtherwiseIn.includes(id),
  );
}

/** If only some of the owner's classes need the value, each of those has `alwaysWrite` instead. */
function startsOtherwiseInAll(owner: Carried, member: Member, catalog: Catalog): boolean {
  const concrete = catalog.familyOf(owner).filter((each) => !isAbstract(each));
  return concrete.length > 0 && concrete.every((each) => startsOtherwiseIn(each, member));
}

function ofSingle(member: Member, owner: Carried, catalog: Catalog): Presence {
  const { shape, guard, union, valueWrapper, startsAsDefault } = member;
  const wire = wireOf(shape);
  const oneof = union && camelCase(union.replace(/^__pbn__/, ''));
  if (wire.kind !== 'scalar' && wire.kind !== 'enum') {
    const isStruct = !shape.canBeNull && !wire.canBeNull && startsAsZeros(wire, catalog);
    return { options: { oneof }, initial: isStruct && !guard && !oneof ? {} : undefined };
  }

  const scalar = scalarOf(wire, catalog);
  const constant = (text: string | undefined): Constant | undefined =>
    text === undefined ? undefined : constantOf(wire, text, catalog);
  const zero = zeroOf(scalar);
  // Nothing says what a surrogate's zero stands for, so an absent one stays absent.
  const isNullable = shape !== wire || (shape.canBeNull && !shape.isNeverNull);
  // Where C# reads an absent member as its default, null and the default are one value.
  const isDefaultForNull = member.default !== undefined && startsAsDefault && !member.isRequired;
  if (guard || oneof || valueWrapper || (isNullable && !isDefaultForNull)) {
    const optional = !oneof || undefined;
    const isTelling = guard && member.default !== undefined && member.default !== zero;
    return {
      options: { optional, oneof, nullWrappedValue: wrapperOption(valueWrapper) },
      initial: guard || oneof ? undefined : constant(member.initializer),
      fallback: isTelling ? constant(member.default) : undefined,
    };
  }

  const skipsZero = isZeroSkipped(scalar);
  const defaultValue = skipsZero && member.default === zero ? undefined : constant(member.default);
  // C# would read a value that it leaves off as its initializer, so such a value is written.
  const writesAll =
    member.default === undefined
      ? skipsZero && !owner.isAutoTuple
      : member.isRequired || startsOtherwiseInAll(owner, member, catalog);
  const start = startsAsDefault ? member.default : undefined;
  return {
    options: { defaultValue, isRequired: writesAll || undefined },
    initial: constant(member.initializer ?? start ?? zero),
  };
}
