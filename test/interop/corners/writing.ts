import { anyDecimal, dateTime, guid, timeSpan } from '../twins/built-ins';
import { Traced, traced } from '../twins/callbacks';
import { list, map } from '../twins/collections';
import * as h from '../twins/holders';
import {
  Lenient,
  LenientProxy,
  Stray,
  Unlinked,
  animal,
  lenient,
  unlinked,
} from '../twins/hierarchies';
import { address } from '../twins/orders';
import { Conditional, Initialized, conditional, initialized } from '../twins/presence';
import { anyDouble, anyFloat, bool, int, string } from '../twins/scalars';
import { type Twin, make, nullable, optional } from '../twins/twin';

export interface WritingCorner {
  name: string;
  twin: Twin;
  /** A function, since callbacks change the value. */
  value: () => unknown;
}

const held = (name: string, twin: h.HolderTwin, value: unknown): WritingCorner => ({
  name,
  twin,
  value: () => twin.hold(value),
});

const heldAs = (name: string, twin: h.HolderTwin, value: unknown, readsAs: unknown) => ({
  ...held(name, twin, value),
  readsAs: twin.hold(readsAs),
});

/** Both libraries write the same bytes, and both read them back as `readsAs`. */
export const normalized: (WritingCorner & { readsAs: unknown })[] = [
  heldAs('a decimal zero with a scale', h.plain(anyDecimal), '0.00', '0'),
  heldAs('a negative decimal zero as text', h.level300(optional(anyDecimal)), '-0.0', '0.0'),
  heldAs('a lone surrogate', h.plain(string), 'a\ud800b', 'a\ufffdb'),
  heldAs('a float with too many digits', h.plain(anyFloat), 0.1, Math.fround(0.1)),
  heldAs(
    'an uppercase guid',
    h.level300(guid),
    '00112233-4455-6677-8899-AABBCCDDEEFF',
    guid.examples['distinct bytes'],
  ),
  {
    name: 'members that say they are not to be written',
    twin: conditional,
    value: () => make(Conditional, { count: 1, score: 2 }),
    readsAs: new Conditional(),
  },
  {
    name: 'ignored base members',
    twin: unlinked,
    value: () => make(Unlinked, { street: 'Elm', floor: '2nd' }),
    readsAs: make(Unlinked, { floor: '2nd' }),
  },
  {
    name: 'an ignored unknown subtype',
    twin: lenient,
    value: () => make(LenientProxy, { id: 1 }),
    readsAs: make(Lenient, { id: 1 }),
  },
  {
    name: 'callbacks',
    twin: traced,
    value: () => new Traced(),
    readsAs: make(Traced, { trace: ['before read', 'before write', 'after read'] }),
  },
];

/** Both libraries refuse to write these. */
export const refused: WritingCorner[] = [
  held('a null in a list of strings', h.plain(list(string)), ['a', null]),
  held('a null in a list of messages', h.plain(list(address)), [null]),
  held('a null in a list of numbers', h.plain(list(nullable(int))), [1, null]),
  { name: 'an unknown subtype', twin: animal, value: () => new Stray() },
];

/** protobuf-net writes these, and reads something else back. We refuse to write them. */
export const stricter: WritingCorner[] = [
  held('a null as a map value', h.plain(map(int, string)), new Map([[1, null]])),
];

/** protobuf-net loses these. We write other bytes, which both libraries read correctly. */
export const rescued: WritingCorner[] = [
  held('1970 in a list of Timestamps', h.level240(list(dateTime)), [new Date(0), new Date(999)]),
  held(
    '1970 in a map of Timestamps',
    h.level300(map(dateTime, dateTime)),
    new Map([[new Date(0), new Date(1)]]),
  ),
  held('-0 as a double', h.plain(anyDouble), -0),
  held('-0 as a float', h.plain(anyFloat), -0),
  held('-0 as a map value', h.plain(map(int, anyDouble)), new Map([[1, -0]])),
  held('-0 in a null wrapper', h.wrapped(nullable(anyDouble)), -0),
  held('0 as a wrapped map value', h.wrapped(map(int, nullable(int))), new Map([[1, 0]])),
  held(
    'false as a wrapped map value',
    h.wrappedGroup(map(int, nullable(bool))),
    new Map([[1, false]]),
  ),
];

/** Both libraries write the same bytes, and only we read them back as the same value. */
export const misread: WritingCorner[] = [
  held('a duration of 913 years', h.plain(timeSpan), 28_828_466_401_185),
  {
    name: 'a zero over an initializer',
    twin: initialized,
    value: () => make(Initialized, { count: 0, items: [] }),
  },
  {
    name: 'a list over an initializer',
    twin: initialized,
    value: () => make(Initialized, { items: [1] }),
  },
];
