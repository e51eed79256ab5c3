// What a precompiled module may import. It is no public API, but modules that users have committed
// import these names: keep each, and raise MODULE_FORMAT when one changes its meaning.
export { composeMemberReader } from '../compile/composed/class-reader.js';
export { extendTypedArray } from '../compile/composed/typed-arrays.js';
export { composeEntryReader, composeField, composeRoot } from '../compile/composed/values.js';
export { lazily } from '../compile/context.js';
export {
  absentValueSetter,
  checkMergeTarget,
  checkOneof,
  construct,
  getMember,
  initialValuesOf,
  setMember,
  withinMember,
} from '../compile/instances.js';
export { readOtherField, readSubType } from '../compile/other-fields.js';
export { sealed, unknownFieldsKey, writeUnknownFields } from '../compile/unknown-fields.js';
export { tooDeep } from '../errors/fault.js';
export { inPlaceAccess, ownPropertyAccess, privateAccess, setEntry } from '../plan/access.js';
export { methodCaller } from '../plan/callbacks.js';
export {
  checkedCollection,
  collectionToFill,
  emptyOf,
  refuseNull,
  refuseNullKey,
  withinEntry,
} from '../plan/collections.js';
export { plainMember } from '../plan/plan.js';
export { textCodec } from '../types/as-text.js';
export { dateOnlyCodec, timeOnlyCodec } from '../types/calendar.js';
export { constant, matcherOf } from '../types/codec.js';
export { DateRemainder } from '../types/date-remainder.js';
export { bclDecimalCodec, textDecimalCodec } from '../types/decimal.js';
export { doubleCodec, floatCodec } from '../types/floats.js';
export { bclGuidCodec, textGuidCodec } from '../types/guid.js';
export { boolCodec, int32Codec } from '../types/int32.js';
export { bigintOf, int64Codec } from '../types/int64.js';
export { bytesCodec, stringCodec } from '../types/strings.js';
export { dateValue, durationValue, ticksValue } from '../types/time-values.js';
export { bclTimeCodec, fixedTimeCodec, wellKnownTimeCodec } from '../types/time.js';
export { doubleAt, floatAt, wordAt } from '../wire/bits.js';
export { countPacked, countRun } from '../wire/count.js';
export { writeString } from '../wire/write-string.js';
export { endLength, writeVarint28 } from '../wire/write.js';
