// JSON.parse is several times faster than any parser in JavaScript, so it reads every text that it
// loses nothing of. What counts as a loss depends on the types that the text is read as.
import { membersOf, ownLevel, partsOf, type ValuePlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import { factsOf } from '../../schema/type-facts.js';
import type { Limits } from '../../wire/limits.js';
import type { Budget } from '../budget.js';
import { digitsOf } from '../leaves/numbers.js';
import type { JsonRecord } from '../tree.js';
import { specialFormOf } from '../well-known.js';
import { ExactParser, levelsFor } from './exact-parser.js';
import { MOST_PER_CHARACTER, treeSizeOf } from './tree-size.js';

/** Finds text that `JSON.parse` would lose something of. A match inside a string only costs time. */
export interface Hazard {
  test(text: string): boolean;
}

// A double holds 15 digits. So a fraction that it rounds away has an exponent, ten digits before the
// point, or six zeros or nines after it.
const UNUSUAL_NUMBERS =
  /(?:^|[:,[])\s*(-?(?:\d{16}|\d+(?:[eE]|\.(?:0{6}|9{6}|\d+[eE]|(?<=\d{10}\.))))[\d.eE+-]*)/g;

/** A number beyond 2^53, or a fraction that would pass for an integer. */
const FALSE_INTEGER: Hazard = {
  test(text) {
    UNUSUAL_NUMBERS.lastIndex = 0;
    for (let match; (match = UNUSUAL_NUMBERS.exec(text));) {
      const [, digits] = match;
      const value = +digits;
      if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return true;
      if (Number.isInteger(value) && !/^-?\d+(\.0+)?$/.test(digitsOf(digits) ?? '')) return true;
    }
    return false;
  },
};

/** A decimal keeps all its digits, the zeros at its end and the sign of its zero. */
const LONG_OR_PADDED_NUMBER =
  /(?:^|[:,[])\s*(?:-0(?!\.)|-?(?:[\d.]{16}|[\d.]+[eE]|\d+\.\d*0(?!\d)))/;

/** An object lists such keys in ascending order, whereas a Map keeps the order of the text. */
const INTEGER_KEY = /"(?:\d|\\u003\d){1,10}"\s*:/;

/** For an Any, an extension or an unknown subtype, which may hold any type. They find all that `FALSE_INTEGER` does. */
export const ALL_HAZARDS: readonly Hazard[] = [LONG_OR_PADDED_NUMBER, INTEGER_KEY];

export function hazardsOf(root: ValuePlan, planner: Planner): readonly Hazard[] {
  const hazards = new Set<Hazard>();
  const visit = (value: ValuePlan): void => {
    const form = 'codec' in value && factsOf(value).json;
    if (form === 'decimal') hazards.add(LONG_OR_PADDED_NUMBER);
    if (form === 'int32' || form === 'int64') hazards.add(FALSE_INTEGER);
    if (value.kind === 'map' && value.container === 'map') hazards.add(INTEGER_KEY);
    partsOf(value).forEach(visit);
  };
  visit(root);
  for (const plan of planner.plansIn(root)) {
    if (specialFormOf(plan) === 'Any' || ownLevel(plan).unknownSubType) return ALL_HAZARDS;
    for (const member of membersOf(plan)) visit(member.value);
  }
  if (hazards.has(LONG_OR_PADDED_NUMBER)) hazards.delete(FALSE_INTEGER);
  return [...hazards];
}

export function parseJson(
  text: string,
  hazards: readonly Hazard[],
  limits: Limits,
  budget: Budget,
): unknown {
  const { spent } = budget;
  const most = text.length * MOST_PER_CHARACTER;
  const isSlight = budget.isSlight(most);
  if (!hazards.some((hazard) => hazard.test(text))) {
    budget.spend(isSlight ? most : treeSizeOf(text, false, budget.left));
    const json = parseNatively(text, levelsFor(limits.maxDepth));
    if (json !== undefined) return json;
  }
  budget.spent = spent;
  budget.spend(isSlight ? most : treeSizeOf(text, true, budget.left));
  return new ExactParser(text, limits.maxDepth).parse();
}

/** Undefined if the text is wrong, too deep or repeats a key. The exact parser then says where. */
function parseNatively(text: string, levels: number): unknown {
  try {
    const json: unknown = JSON.parse(text);
    return keysIn(json, levels) === keysAtMost(text) ? json : undefined;
  } catch {
    return undefined;
  }
}

/** Counts the colons that can follow a key. `JSON.parse` gives fewer keys if one is repeated. */
function keysAtMost(text: string): number {
  let count = 0;
  for (let pos = 0; (pos = text.indexOf(':', pos + 1)) > 0;) {
    if (text.charCodeAt(pos - 1) <= 0x22) count++;
  }
  return count;
}

/** NaN if there are more levels than are left. */
function keysIn(json: unknown, levelsLeft: number): number {
  if (levelsLeft === 0 && json !== null) return NaN;
  let count = 0;
  if (Array.isArray(json)) {
    for (let index = 0; index < json.length; index++) {
      if (typeof json[index] === 'object') count += keysIn(json[index], levelsLeft - 1);
    }
  } else if (typeof json === 'object') {
    for (const key in json) {
      const value = (json as JsonRecord)[key];
      count += typeof value === 'object' ? keysIn(value, levelsLeft - 1) + 1 : 1;
    }
  }
  return count;
}
