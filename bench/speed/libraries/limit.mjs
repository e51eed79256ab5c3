// The limit for decoding: a copy of the decoded value, by code written for each of its classes. It
// makes every object, list, Map, Date, byte array and string anew, and parses and checks nothing.
// Lists of numbers are copied whole, bigints are shared, and a string is cut from a ready one.

const copyBytes = globalThis.Buffer
  ? (bytes) => {
      const copy = Buffer.allocUnsafe(bytes.length);
      copy.set(bytes);
      return copy;
    }
  : (bytes) => bytes.slice();

const isMessage = (value) =>
  value instanceof Object && ![Array, Map, Date, Uint8Array].some((type) => value instanceof type);

/** Gives each string a first character to cut off, since a slice of the whole is no new string. */
function padStrings(value) {
  if (typeof value === 'string') return JSON.parse(JSON.stringify(` ${value}`));
  if (value instanceof Map) return new Map(padStrings([...value]));
  if (Array.isArray(value)) return value.map(padStrings);
  if (isMessage(value)) for (const key of Object.keys(value)) value[key] = padStrings(value[key]);
  return value;
}

/** For each class, the values that each of its members holds anywhere in `value`. */
function survey(value, classes = new Map()) {
  if (value instanceof Map || Array.isArray(value)) value.forEach((item) => survey(item, classes));
  if (!isMessage(value)) return classes;
  if (!classes.has(value.constructor)) classes.set(value.constructor, {});
  for (const [key, held] of Object.entries(value)) {
    (classes.get(value.constructor)[key] ??= []).push(held);
    survey(held, classes);
  }
  return classes;
}

function copierOf(template) {
  const classes = survey(template);
  const types = [...classes.keys()];
  const functions = [];
  const call = (body, argument) =>
    `copy${functions.push(`function copy${functions.length}(from) { ${body} }`) - 1}(${argument})`;

  function copyOfPresent(from, values) {
    const [first] = values;
    if (typeof first === 'string') return `${from}.slice(1)`;
    if (first instanceof Date) return `new Date(${from}.getTime())`;
    if (first instanceof Uint8Array) return `copyBytes(${from})`;
    if (isMessage(first)) return `new Class${types.indexOf(first.constructor)}(${from})`;
    if (first instanceof Map) {
      const entries = values.flatMap((map) => [...map]);
      const [key, item] = ['key', 'item'].map((name, at) =>
        copyOf(
          name,
          entries.map((entry) => entry[at]),
        ),
      );
      const fill = `for (const [key, item] of from) map.set(${key}, ${item});`;
      return `${from}.size === 0 ? new Map() : ${call(`const map = new Map(); ${fill} return map;`, from)}`;
    }
    if (!Array.isArray(first)) return from;
    const item = copyOf('from[at]', values.flat());
    const fill =
      item === 'from[at]' ? '' : `for (let at = 0; at < from.length; at++) list[at] = ${item};`;
    return `${from}.length === 0 ? [] : ${call(`const list = from.slice(); ${fill} return list;`, from)}`;
  }

  function copyOf(from, values) {
    const present = values.filter((value) => value !== undefined);
    const copy = copyOfPresent(from, present);
    const isPlain = copy === from || present.length === values.length;
    return isPlain ? copy : `${from} === undefined ? undefined : ${copy}`;
  }

  const constructors = [...classes.values()].map((members, index) => {
    const stores = Object.entries(members).map(
      ([key, values]) => `this.${key} = ${copyOf(`from.${key}`, values)};`,
    );
    return `function Class${index}(from) { ${stores.join('\n')} }
      Class${index}.prototype = types[${index}].prototype;`;
  });
  const source = [...constructors, ...functions, 'return (from) => new Class0(from);'].join('\n');
  return new Function('types', 'copyBytes', source)(types, copyBytes);
}

export const limit = (codecOf) => (name) => {
  const { encode, decode } = codecOf(name);
  let template, copy;
  return {
    encode,
    decode(bytes) {
      template ??= padStrings(decode(bytes));
      return (copy ??= copierOf(template))(template);
    },
  };
};
