import { FieldType, Label, type FieldDescriptor, type FileDescriptor } from './descriptors.js';

/** What proto2, proto3 and editions each spell in their own way. */
export interface Features {
  readonly presence: 'explicit' | 'implicit' | 'required';
  /** Whether a list would be packed, if its items can be. */
  readonly packs: boolean;
  /** Whether a message is written as a group. */
  readonly isDelimited: boolean;
}

/** Edition 2026. A later one may have other defaults. */
export const LATEST_EDITION = 1002;

const IMPLICIT = 2;
const LEGACY_REQUIRED = 3;
const EXPANDED = 2;
const DELIMITED = 2;

export function featuresOf(field: FieldDescriptor, file: FileDescriptor): Features {
  // These three features may be set on a field and on a file, and nowhere between.
  const own = field.options?.features;
  const inherited = file.options?.features;
  const presence = own?.fieldPresence || inherited?.fieldPresence;
  const listEncoding = own?.repeatedFieldEncoding || inherited?.repeatedFieldEncoding;
  const messageEncoding = own?.messageEncoding || inherited?.messageEncoding;

  const isMessage = field.type === FieldType.Message;
  const isRequired = field.label === Label.Required || presence === LEGACY_REQUIRED;
  const alwaysHasPresence = isMessage || field.oneofIndex !== undefined || field.extendee !== '';
  const isImplicit = !alwaysHasPresence && (file.syntax === 'proto3' || presence === IMPLICIT);
  return {
    presence: isRequired ? 'required' : isImplicit ? 'implicit' : 'explicit',
    packs: field.options?.packed ?? (file.syntax !== 'proto2' && listEncoding !== EXPANDED),
    isDelimited: field.type === FieldType.Group || (isMessage && messageEncoding === DELIMITED),
  };
}
