import { describe, isPlainObject } from '../../errors/describe.js';
import { UsageError } from '../command.js';
import { toText } from '../inspect/text-input.js';
import { layoutsIn, LOCK_VERSION, lookUp, type Layout, type Lock } from './lock.js';
import { INTEGER, NET_TYPES } from './scalars.js';

/** One field a line, so that a diff shows what changed. */
export function printLock(lock: Lock): string {
  const print = (value: unknown, indent: string | undefined): string => {
    if (Array.isArray(value)) return `[${value.map((each) => print(each, undefined)).join(', ')}]`;
    if (!isPlainObject(value)) return JSON.stringify(value);
    const isLayout = 'type' in value && typeof value.type === 'string';
    const inner = indent === undefined || isLayout ? undefined : `${indent}  `;
    const entries = Object.entries(value)
      .filter(([, each]) => each !== undefined)
      .map(([key, each]) => `${inner ?? ''}${JSON.stringify(key)}: ${print(each, inner)}`);
    if (entries.length === 0) return '{}';
    return inner ? `{\n${entries.join(',\n')}\n${indent}}` : `{ ${entries.join(', ')} }`;
  };
  return `${print(lock, '')}\n`;
}

class Damage extends Error {}

class RepeatedKey extends Error {}

type Check = (value: unknown, path: string) => void;

function expect(isMet: unknown, expected: string, value: unknown, path: string): void {
  if (!isMet)
    throw new Damage(`expected ${expected} at ${path || 'the top'}, got ${describe(value)}`);
}

const matching =
  (pattern: RegExp, expected: string): Check =>
  (value, path) =>
    expect(typeof value === 'string' && pattern.test(value), expected, value, path);
const text = matching(/^/, 'text');
const yes: Check = (value, path) => expect(value === true, 'true', value, path);
const integer: Check = (value, path) =>
  expect(/^-?\d+$/.test(`${value}`), 'an integer', value, path);
const dialect = matching(/^standard$/, '"standard"');

const tableOf =
  (check: Check, checkKey: Check = text): Check =>
  (value, path) => {
    expect(isPlainObject(value), 'an object', value, path);
    for (const [key, each] of Object.entries(value as object)) {
      checkKey(key, `a key of ${path}`);
      check(each, `${path}.${key}`);
    }
  };

const listOf =
  (check: Check): Check =>
  (value, path) => {
    expect(Array.isArray(value), 'a list', value, path);
    for (const each of value as unknown[]) check(each, path);
  };

const objectOf =
  (required: Record<string, Check>, optional: Record<string, Check> = {}): Check =>
  (value, path) => {
    expect(isPlainObject(value), 'an object', value, path);
    for (const key of new Set([...Object.keys(required), ...Object.keys(value as object)])) {
      const check = lookUp(required, key) ?? lookUp(optional, key);
      expect(check, 'a known key', key, path);
      check!((value as Record<string, unknown>)[key], path ? `${path}.${key}` : key);
    }
  };

/** The keys that each type must have. */
const PARTS: Record<string, (keyof Layout)[]> = {
  ...Object.fromEntries(NET_TYPES.map((type) => [type, ['wire']])),
  ...Object.fromEntries(
    'bool float double string bytes message subtype'.split(' ').map((type) => [type, []]),
  ),
  list: ['of'],
  wrapper: ['of'],
  map: ['key', 'of'],
  boxed: ['kinds'],
};

const layoutWith =
  (required: Record<string, Check> = {}, optional: Record<string, Check> = {}): Check =>
  (value, path) => {
    const names = { wire: text, as: text, enum: text, class: text };
    const flags = { group: yes, packed: yes, distinct: yes, ofDates: yes };
    const parts = { key: layout, of: layout, kinds: tableOf(layout, integer) };
    objectOf({ type: text, ...required }, { ...names, ...flags, ...parts, ...optional })(
      value,
      path,
    );
    const given = value as Layout;
    const needed = INTEGER.test(given.type) ? [] : lookUp(PARTS, given.type);
    expect(needed, 'a type', given.type, `${path}.type`);
    for (const key of needed!) expect(given[key], 'a value', undefined, `${path}.${key}`);
  };
const layout = layoutWith();
const earlier = listOf(layout);
const reserved = listOf(matching(/^\d+(-\d+)?$/, 'a number or a range'));
const root = layoutWith({}, { dialect, earlier });
const initial: Check = (value, path) => {
  if (Array.isArray(value)) listOf(initial)(value, path);
  else if (isPlainObject(value)) tableOf(initial)(value, path);
  else if (value !== null && value !== true) text(value, path);
};
const absence = { default: text, initial, initialized: yes };
const fields = tableOf(
  layoutWith(
    { name: text },
    {
      property: text,
      json: text,
      ...absence,
      inSubtypes: tableOf(objectOf({}, absence)),
      mandatory: yes,
      implied: text,
      oneof: text,
      earlier,
    },
  ),
  integer,
);

const checkLock = objectOf({
  version: (value, path) => expect(value === 1 || value === 2, '1 or 2', value, path),
  classes: tableOf(
    objectOf(
      { fields },
      {
        name: text,
        exported: yes,
        retired: yes,
        abstract: yes,
        takesUnknownSubtypes: yes,
        dialect,
        base: text,
        reserved,
        removed: fields,
      },
    ),
  ),
  enums: tableOf(
    objectOf(
      { values: tableOf(integer) },
      { unnamed: yes, retired: yes, json: tableOf(text), removed: tableOf(text, integer) },
    ),
  ),
  types: tableOf(root),
  methods: tableOf(objectOf({ kind: text, request: root, response: root })),
});

function checkReferences({ classes, enums, types, methods }: Lock): void {
  const visit = (outer: Layout, path: string): void => {
    for (const { type, class: id, enum: enumId } of layoutsIn(outer)) {
      const needsClass = id !== undefined || type === 'message' || type === 'subtype';
      expect(!needsClass || lookUp(classes, id ?? ''), 'a class of the lock', id, path);
      expect(enumId === undefined || lookUp(enums, enumId), 'an enum of the lock', enumId, path);
    }
  };
  for (const [id, { base, fields }] of Object.entries(classes)) {
    for (const field of Object.values(fields)) visit(field, `classes.${id}`);
    const bases = new Set([id]);
    for (let next = base; next !== undefined; next = classes[next].base) {
      const last = [...bases].at(-1)!;
      const links = lookUp(classes, next)?.fields;
      const isLinked =
        links &&
        (classes[last].retired || Object.values(links).some((link) => link.class === last));
      expect(isLinked && !bases.has(next), 'a base that includes it', next, `classes.${id}`);
      bases.add(next);
    }
  }
  for (const [name, type] of Object.entries(types)) visit(type, `types.${name}`);
  for (const [name, { request, response }] of Object.entries(methods)) {
    for (const part of [request, response]) visit(part, `methods.${name}`);
  }
}

/**
 * `JSON.parse` keeps only the last of two entries with one key, and a merge of two branches that each
 * took a number leaves just that. One of them may also have removed its member again.
 */
function checkUniqueKeys(source: string): void {
  const open = [{ name: '', lines: new Map<string, number>() }];
  let [line, key] = [1, ''];
  for (const [token, quoted, colon] of source.matchAll(/("(?:[^"\\\n]|\\.)*")(\s*:)?|[{}\n]/g)) {
    if (token === '{') open.push({ name: key, lines: new Map() });
    else if (token === '}' && open.length > 1) open.pop();
    else if (colon) {
      key = JSON.parse(quoted) as string;
      const path = open.slice(2).map(({ name }) => name);
      // The numbers of a class's fields and of its removed fields are counted together, in the class.
      const isNumber = path.length === 3 && path[0] === 'classes';
      const { lines } = open.at(isNumber ? -2 : -1)!;
      if (lines.has(key)) {
        const what = isNumber ? `field ${key} of ${path[1]}` : [...path, key].join('.');
        throw new RepeatedKey(`lines ${lines.get(key)} and ${line} both have ${what}`);
      }
      lines.set(key, line);
    }
    line += token.split('\n').length - 1;
  }
}

/** Takes the file however an editor or a shell has saved it. `name` is for the errors. */
export function parseLock(bytes: Buffer, name: string): Lock {
  try {
    const source = toText(bytes).replace(/^\ufeff/, '');
    checkUniqueKeys(source);
    const lock = JSON.parse(source) as Lock;
    if (lock?.version > LOCK_VERSION) {
      throw new UsageError(
        `${name} has version ${lock.version}, and this release reads up to ${LOCK_VERSION}. Upgrade protocontract`,
      );
    }
    checkLock(lock, '');
    checkReferences(lock);
    return lock;
  } catch (error) {
    if (error instanceof RepeatedKey) {
      throw new UsageError(
        `${name} is damaged: ${error.message}, as after a merge of two branches. Keep the line that stored data was written with, and change the other branch's code to fit`,
      );
    }
    if (!(error instanceof Damage || error instanceof SyntaxError)) throw error;
    throw new UsageError(
      `${name} is damaged, or is no lock: ${error.message.replace(/\s+/g, ' ')}. Restore it from version control, since a new lock would not know the removed numbers`,
    );
  }
}
