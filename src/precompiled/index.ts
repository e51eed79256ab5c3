export { precompiledModel, type PrecompiledModel, type PrecompiledSerializer } from './model.js';
export { withFraming } from './with-framing.js';
export { withValues, type ValueFunctions } from './with-values.js';

// The rest is what a precompiled module may import. It is no public API, but users commit such
// modules: keep each name, and raise MODULE_FORMAT when one changes its meaning.

/** @internal */
export { composeMemberReader } from '../compile/composed/member-reader.js';
/** @internal */
export { extendTypedArray } from '../compile/composed/typed-arrays.js';
/** @internal */
export { composeEntryReader, composeField, composeRoot } from '../compile/composed/values.js';
/** @internal */
export { lazily } from '../compile/context.js';
/** @internal */
export {
  absentValueSetter,
  checkMergeTarget,
  checkOneof,
  construct,
  getMember,
  isInitial,
  refuseAbsent,
  setMember,
  withinMember,
} from '../compile/instances.js';
/** @internal */
export { readOtherField, readSubType } from '../compile/other-fields.js';
/** @internal */
export { watch, writableValue } from '../compile/ownership.js';
/** @internal */
export { initialValuesOf } from '../compile/pure-constructors.js';
/** @internal */
export { judgeOf } from '../compile/rules.js';
/** @internal */
export { hierarchyReader } from '../compile/subtypes.js';
/** @internal */
export {
  keepUnknownField,
  sealed,
  unknownFieldsKey,
  writeUnknownFields,
  writeUnknownSubType,
} from '../compile/unknown-fields.js';
/** @internal */
export { tooDeep } from '../errors/fault.js';
/** @internal */
export {
  caseAccess,
  inPlaceAccess,
  ownPropertyAccess,
  privateAccess,
  setEntry,
} from '../plan/access.js';
/** @internal */
export { methodCaller } from '../plan/callbacks.js';
/** @internal */
export {
  arrayToFill,
  checkedArray,
  checkedCollection,
  collectionToFill,
  collectionToRead,
  emptyArray,
  emptyOf,
  refuseNull,
  refuseNullKey,
  withinEntry,
} from '../plan/collections.js';
/** @internal */
export { textCodec } from '../types/as-text.js';
/** @internal */
export { dateOnlyCodec, timeOnlyCodec } from '../types/calendar.js';
/** @internal */
export { constant, matcherOf } from '../types/codec.js';
/** @internal */
export { DateRemainder } from '../types/date-remainder.js';
/** @internal */
export { bclDecimalCodec, textDecimalCodec } from '../types/decimal.js';
/** @internal */
export { doubleCodec, floatCodec } from '../types/floats.js';
/** @internal */
export { bclGuidCodec, textGuidCodec } from '../types/guid.js';
/** @internal */
export { boolCodec, int32Codec } from '../types/int32.js';
/** @internal */
export { bigintOf, bigintOfZigZag, int64Codec, smallOf } from '../types/int64.js';
/** @internal */
export { bytesCodec, stringCodec } from '../types/strings.js';
/** @internal */
export { dateValue, durationValue, ticksValue } from '../types/time-values.js';
/** @internal */
export { bclTimeCodec, fixedTimeCodec, wellKnownTimeCodec } from '../types/time.js';
/** @internal */
export { doubleAt, floatAt, wordAt } from '../wire/bits.js';
/** @internal */
export { countPacked, countRun } from '../wire/count.js';
/** @internal */
export { sizeOfGrowth } from '../wire/sizes.js';
/** @internal */
export { skipFrom } from '../wire/skip.js';
/** @internal */
export { writeString } from '../wire/write-string.js';
/** @internal */
export { endLength, writeVarint28 } from '../wire/write.js';

// Modules of format 3 put these in their plans, where nothing reads them.

/** @internal */
export const CONVERTER = {};
/** @internal */
export const MAP_SUPPORT = {};
