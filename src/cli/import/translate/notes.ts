import { losesZeroInMap } from '../description.js';
import type { Carried, Selection } from './selection.js';

/** Tells where a class that was carried over does not behave as its C# source suggests. */
export function addNotes(contract: Carried, selection: Selection): void {
  const { id, hasCallbacks, unlinkedBase, unorderedMembers, members } = contract;
  const note = (reason: string): void => selection.note(id, reason);
  if (hasCallbacks) note('its serialization callbacks run only in C#');
  if (unlinkedBase) {
    note(`${unlinkedBase} does not include it, so protobuf-net skips what it inherits`);
  }
  if (unorderedMembers.length > 0) {
    note(`protobuf-net skips what has no Order of 1 or more: ${unorderedMembers.join(', ')}`);
  }
  for (const { name, shape, valueWrapper } of members) {
    if (shape.kind !== 'map' || valueWrapper) continue;
    if (!shape.item.canBeNull || !losesZeroInMap(shape.item)) continue;
    selection.note(`${id}.${name}`, 'C# reads a value of 0 as null. Add [NullWrappedValue] there');
  }
  noteInitializers(contract, selection);
}

function noteInitializers(contract: Carried, selection: Selection): void {
  const { id, constructorError, uncarriedInitializers } = contract;
  if (constructorError !== undefined) {
    selection.note(
      id,
      `its initial values are unknown: its constructor threw: ${constructorError}`,
    );
  }
  const names = [];
  for (const initializer of uncarriedInitializers) {
    const member = selection.member(initializer);
    if (!member) continue;
    names.push(member.name);
    if (!initializer.isAppendedTo) continue;
    const reason = 'C# adds what it reads to its initial items. Set OverwriteList there';
    selection.note(`${id}.${member.name}`, reason);
  }
  if (names.length > 0) selection.note(id, `only C# gives an initial value to ${names.join(', ')}`);
}
