// What is learnt from the source of a class must not depend on its comments, its text or its compiler.
import { transformSync } from 'esbuild';
import { copyWith, defineContract, ProtoContract, ProtoMember } from 'protocontract';
import ts from 'typescript';
import { initialValuesOf } from '../../src/compile/pure-constructors';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';

const COMPILERS = {
  none: (source) => source,
  'esbuild, lowered': (source) => transformSync(source, { target: 'es2020' }).code,
  'esbuild, minified': (source) =>
    transformSync(source, { target: 'es2020', minify: true, format: 'cjs' }).code,
  'tsc, lowered': (source) => ts.transpile(source, { target: ts.ScriptTarget.ES2020 }),
};

/** Members that only look like code. */
const NOISE = [
  '',
  '/* const self = this; format = this; this.#gone; idSpecified; [native code] */',
  "// it's `format = this`\n",
  `a() { return 'format = this; this.#gone //' + "shouldSerializeId /*"; }`,
  'b() { return `https://${this.id}/${`/* ${{ c: "}" }.c}`} this.#gone`; }',
  "c(text) { if (text) /['`]format = this/.test(text); return /[/*]\\/ this.#gone/.test(text); }",
  "d(size) { return size++ / 2 + '/' + (size) / 2; }",
];

const money = (unit) => (amount) => `${amount} ${unit}`;
const setter =
  (owner, step = 1) =>
  () =>
    (owner.id += step);
const later = (inner) => () => inner();
const attach = (owner) => (owner.bump = setter(owner));

function load(source: string, compile) {
  const scope = { money, setter, later, attach, ProtoContract, ProtoMember, out: [] };
  new Function(...Object.keys(scope), compile(`${source}; out.push(Item);`))(
    ...Object.values(scope),
  );
  return scope.out[0];
}

const contractOf = (body: string, compile) =>
  defineContract(load(`class Item { ${body} }`, compile)).add(1, 'id', 'int32').type;

const CASES = Object.entries(COMPILERS).flatMap(([name, compile]) =>
  NOISE.map((noise) => [name, noise, compile] as const),
);

describe.each(CASES)('compiled by %s, beside %j', (_, noise, compile) => {
  test('copyWith keeps a function that the user set', () => {
    for (const fields of [
      `format = money('USD'); save = () => this.id;`,
      `format = money('USD')\n save = () => this.id\n`,
      `constructor() { const self = this; this.format = money('USD'), this.save = () => self.id; }`,
    ]) {
      const Item = contractOf(`${noise} id = 1; ${fields}`, compile);
      const copy = copyWith(Object.assign(new Item(), { format: money('EUR') }), { id: 2 });
      expect([copy.format(2), copy.save()]).toEqual(['2 EUR', 2]);
    }
  });

  test("a copy's function never changes the original", () => {
    for (const fields of [
      'bump = setter(this);',
      'bump = setter(this, 1);',
      'bump = later(() => { const step = 1; this.id += step; });',
      'bump = later(function () { this.id++; }.bind(this));',
      'constructor() { const add = () => this.id++; this.bump = later(add); this.again = add; }',
      'constructor() { attach(this); }',
    ]) {
      const original = new (contractOf(`${noise} id = 0; ${fields}`, compile))();
      const copy = copyWith(original, { id: 10 });
      copy.bump();
      expect([original.id, copy.id]).toEqual([0, 11]);
    }
  });
});

test.each(['tsc', 'esbuild'])("%s's code for a standard decorator is no use of `this`", (name) => {
  const source = `@ProtoContract() class Item { @ProtoMember(1, 'int32') id = 1; format = money('USD'); }`;
  const Item = load(source, (text) =>
    name === 'tsc'
      ? ts.transpile(text, { target: ts.ScriptTarget.ES2022 })
      : transformSync(text, { target: 'es2022' }).code,
  );
  expect(copyWith(Object.assign(new Item(), { format: money('EUR') }), {}).format(2)).toBe('2 EUR');
});

describeBackEnds('the source of a class', (createModel) => {
  const readThrice = (type) => {
    const model = createModel({ pureConstructor: true });
    return [1, 2, 3].map(() => model.deserialize(type, fromHex('08 05')));
  };

  test.each(CASES)('hides no private member, compiled by %s beside %j', (_, noise, compile) => {
    for (const getter of [
      'return `https://${this.#host}`',
      'const self = this; return self.#host',
    ]) {
      const Item = contractOf(`${noise} id = 0; #host = 'a.b'; get url() { ${getter}; }`, compile);
      let urls;
      try {
        urls = readThrice(Item).map(({ url }) => url);
      } catch (error) {
        expect(error.message).toContain('pureConstructor: false');
        continue;
      }
      expect(urls).toEqual(Array(3).fill(new Item().url));
    }
  });

  test.each(NOISE)('shows no guard and no private member in %j', (noise) => {
    const Item = contractOf(`${noise} id = 0;`, COMPILERS.none);
    const model = createModel({ pureConstructor: true });
    expect(toHex(model.serialize(new Item()))).toBe('');
    const codec = model.catalog.current().rootOf(Item).body;
    expect(codec.mayHaveGuards).toBe(false);
    expect(initialValuesOf(codec.plan)).toHaveProperty('id');
  });

  test('is not needed to find a guard that has no value yet', () => {
    const Item = contractOf('id = 7; idSpecified;', COMPILERS.none);
    const zero = Object.assign(new Item(), { id: 0 });
    expect(createModel().deepClone(zero).id).toBe(0);
    expect(createModel().prepare(Item).deepClone(zero).id).toBe(0);
  });

  test('may be missing, as on Hermes', () => {
    const Item = contractOf('id = 0; #host = 1; get url() { return this.#host; }', COMPILERS.none);
    const Counter = contractOf('id = 0; bump = setter(this, 1);', COMPILERS.none);
    const hidden = jest
      .spyOn(Function.prototype, 'toString')
      .mockReturnValue('function (a0) { [bytecode] }');
    try {
      expect(readThrice(Item).map(({ url }) => url)).toEqual([1, 1, 1]);
      const original = new Counter();
      copyWith(original, { id: 10 }).bump();
      expect(original.id).toBe(0);
    } finally {
      hidden.mockRestore();
    }
  });
});
