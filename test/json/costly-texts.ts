const join = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join();
const list = (count: number, make: (index: number) => string) => `[${join(count, make)}]`;
const keys = (count: number) => join(count, (at) => `"k${at}":0`);

/** JSON that takes much memory once it is parsed. Each has about `count` parts. */
export const COSTLY_TEXTS: Record<string, (count: number) => string> = {
  'empty objects': (count) => list(count, () => '{}'),
  'nested lists': (count) => list(count / 50, () => '['.repeat(50) + ']'.repeat(50)),
  'padded numbers': (count) => list(count, (at) => (at ? '1.0' : 'null')),
  'short strings': (count) => list(count, (at) => `"${at.toString(36)}"`),
  'new keys': (count) => list(count, (at) => `{"a${at.toString(36)}":0}`),
  'a new last key': (count) => list(count / 100, (at) => `{${keys(99)},"b${at}":0}`),
  'wide objects': (count) => list(count / 200, () => `{${keys(200)}}`),
  'one large object': (count) => `{${keys(count)}}`,
  'integer keys': (count) => list(count, () => '{"34":0}'),
  'escaped integer keys': (count) => list(count, () => '{"\\u0032":0,"\\u00334":0}'),
  'ordinary records': (count) =>
    list(count, (id) =>
      JSON.stringify({ id, name: `Customer ${id}`, price: id + 0.25, tags: ['new', `t${id}`] }),
    ),
};
