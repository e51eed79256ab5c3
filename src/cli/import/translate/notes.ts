import { losesZeroInMap, type Member } from '../description.js';
import { packs } from './members.js';
import type { Carried, Selection } from './selection.js';

/** Says how C# reads a member as something other than was sent, where no bytes can prevent that. */
export function misreadingOf(member: Member): string | undefined {
  const { shape, valueWrapper, remnant } = member;
  const from = remnant?.filler ? ` from ${remnant.filler}` : '';
  if (remnant?.kind === 'appended') {
    return `C# adds what it reads to its initial items${from}. Set OverwriteList there`;
  }
  if (remnant?.kind === 'unclearable' && !packs(member)) {
    return `C# keeps its initial items${from} when none are sent`;
  }
  if (remnant?.kind === 'subtype') {
    return `C# reads into its initial value${from}, and so keeps that subtype. Start it as null there`;
  }
  if (remnant?.kind === 'shared') {
    return 'C# reads into its initial value, which all instances share. Give each its own there';
  }
  if (remnant?.kind === 'time') {
    return `C# keeps the seconds or nanoseconds of its initial value${from} where a zero is sent`;
  }
  if (shape.kind === 'map' && !valueWrapper && shape.item.canBeNull && losesZeroInMap(shape.item)) {
    return 'C# reads a value of 0 as null. Add [NullWrappedValue] there';
  }
  return undefined;
}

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
  for (const member of members) {
    const misreading = misreadingOf(member);
    if (misreading) selection.note(`${id}.${member.name}`, misreading);
  }
  noteInitializers(contract, selection);
  noteLinks(contract, selection);
}

function noteLinks(contract: Carried, selection: Selection): void {
  const namesIn = ({ linkedMembers }: Carried): string[] => [
    ...new Set(linkedMembers.flatMap((key) => selection.member(key)?.name ?? [])),
  ];
  const names = namesIn(contract);
  const base = contract.base === undefined ? undefined : selection.contracts.get(contract.base);
  if (names.length < 2 || (base && `${namesIn(base)}` === `${names}`)) return;
  selection.note(
    contract.id,
    `in C#, setting one of these changes another, so send values that agree: ${names.join(', ')}`,
  );
}

function noteInitializers(contract: Carried, selection: Selection): void {
  const { id, constructorError, uncarriedInitializers } = contract;
  if (constructorError !== undefined) {
    selection.note(
      id,
      `its initial values are unknown: its constructor threw: ${constructorError}`,
    );
  }
  const names = uncarriedInitializers.flatMap((key) => selection.member(key)?.name ?? []);
  if (names.length > 0) selection.note(id, `only C# gives an initial value to ${names.join(', ')}`);
}
