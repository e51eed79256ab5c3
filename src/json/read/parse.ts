// JSON.parse is several times faster than any parser in JavaScript, so it reads every text that it
// loses nothing of. What counts as a loss depends on the types that the text is read as.
import { membersOf, partsOf, type ValuePlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Limits } from '../../wire/limits.js';
import type { Budget } from '../budget.js';
import type { JsonRecord } from '../tree.js';
import { specialFormOf } from '../well-known.js';
import { ExactParser } from './exact-parser.js';
import { MOST_PER_CHARACTER, treeSizeOf } from './tree-size.js';

// These may also match inside a string, which only costs time.
const LONG_DIGITS = /(?:^|[:,[])\s*-?\d{16}/;
const LONG_INTEGER = /(?:^|[:,[])\s*-?(?:\d{16}|[\d.]+[eE])/;
const LONG_OR_PADDED_NUMBER = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+[eE]|\d+\.\d*0(?!\d))/;
const INTEGER_KEY = /"\d+"\s*:/;

/** Patterns for the text that `JSON.parse` would not read exactly as this type. */
export function hazardsOf(root: ValuePlan, planner: Planner): RegExp[] {
  const hazards = new Set<RegExp>();
  const visit = (value: ValuePlan): void => {
    if ('typeName' in value && value.typeName === 'decimal') hazards.add(LONG_OR_PADDED_NUMBER);
    if ('codec' in value && value.codec.protoType.endsWith('64')) hazards.add(LONG_INTEGER);
    if (value.kind === 'map' && value.container === 'map') hazards.add(INTEGER_KEY);
    partsOf(value).forEach(visit);
  };
  visit(root);
  for (const plan of planner.plansIn(root)) {
    if (specialFormOf(plan) === 'Any') return [LONG_OR_PADDED_NUMBER, INTEGER_KEY];
    if (specialFormOf(plan) === 'Value') hazards.add(LONG_DIGITS);
    for (const member of membersOf(plan)) visit(member.value);
  }
  return [...hazards];
}

export function parseJson(
  text: string,
  hazards: readonly RegExp[],
  limits: Limits,
  budget: Budget,
): unknown {
  const { spent } = budget;
  const most = text.length * MOST_PER_CHARACTER;
  const isSlight = budget.isSlight(most);
  if (!hazards.some((hazard) => hazard.test(text))) {
    budget.spend(isSlight ? most : treeSizeOf(text, false, budget.left));
    const json = parseNatively(text);
    if (json !== undefined) return json;
  }
  budget.spent = spent;
  budget.spend(isSlight ? most : treeSizeOf(text, true, budget.left));
  return new ExactParser(text, limits.maxDepth).parse();
}

/** Undefined if the text is wrong or repeats a key. The exact parser meets that too, and says where. */
function parseNatively(text: string): unknown {
  try {
    const json: unknown = JSON.parse(text);
    return keysIn(json) === keysAtMost(text) ? json : undefined;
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

function keysIn(json: unknown): number {
  let count = 0;
  if (Array.isArray(json)) {
    for (let index = 0; index < json.length; index++) {
      if (typeof json[index] === 'object') count += keysIn(json[index]);
    }
  } else if (typeof json === 'object') {
    for (const key in json) {
      const value = (json as JsonRecord)[key];
      count += typeof value === 'object' ? keysIn(value) + 1 : 1;
    }
  }
  return count;
}
