// The limit for decoding: a copy of the decoded value, by code written for each of its classes. It
// parses and checks nothing, and makes only what every decoder must: each message, and each list
// and map that has items. Strings, bytes and empty collections are shared, a map is a list of its
// values, lists of numbers and strings are copied whole, and a member that is never set is left out.

const isMessage = (value) =>
  value instanceof Object && !Array.isArray(value) && !ArrayBuffer.isView(value);

/** Takes the members that have nothing to copy out of a decoded value, and notes the others. */
function survey(value, classes) {
  if (!classes.has(value.constructor)) classes.set(value.constructor, {});
  for (const key of Object.keys(value)) {
    const held = value[key] instanceof Map ? [...value[key].values()] : value[key];
    value[key] = Array.isArray(held) && held.length === 0 ? undefined : held;
    if (value[key]) classes.get(value.constructor)[key] = held;
    for (const item of [held].flat()) if (isMessage(item)) survey(item, classes);
  }
  return value;
}

function copierOf(classes) {
  const types = [...classes.keys()];
  const indexOf = (message) => types.indexOf(message.constructor);
  const copyOf = (from, example) => {
    if (isMessage(example)) return `${from} && new Class${indexOf(example)}(${from})`;
    if (!Array.isArray(example)) return from;
    return isMessage(example[0])
      ? `${from} && list${indexOf(example[0])}(${from})`
      : `${from}?.slice()`;
  };
  const functions = [...classes.values()].map((members, index) => {
    const stores = Object.entries(members).map(
      ([key, example]) => `this.${key} = ${copyOf(`from.${key}`, example)};`,
    );
    return `function Class${index}(from) { ${stores.join('\n')} }
      function list${index}(from) {
        const list = Array(from.length);
        for (let at = 0; at < from.length; at++) list[at] = new Class${index}(from[at]);
        return list;
      }`;
  });
  return new Function(`${functions.join('\n')}\nreturn (from) => new Class0(from);`)();
}

export const limit = (codecOf) => (name) => {
  const classes = new Map();
  let copy;
  return {
    inputOf: (bytes) => survey(codecOf(name).decode(bytes), classes),
    decode: (template) => (copy ??= copierOf(classes))(template),
  };
};
