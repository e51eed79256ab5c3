import { transformSync } from 'esbuild';
import { defineContract, ProtoContract, ProtoMember, type RuntimeTypeModel } from 'protocontract';
import ts from 'typescript';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { modelErrorOf } from '../support/errors';

type WithId = new () => { id: number };

const readThrice = <T extends object>(model: RuntimeTypeModel, type: new () => T) =>
  [1, 2, 3].map(() => model.deserialize(type, fromHex('08 05')) as T);

/** A contract from the source of a class named Item. */
function contractOf(source: string) {
  const type = new Function(`${source}; return Item;`)() as WithId;
  defineContract(type).add(1, 'id', 'int32');
  return type;
}

const PRIVATE = 'class Item { id = 0; #seen = 1; get seen() { return this.#seen; } }';

describeBackEnds('pureConstructor as an option of the model', (createModel) => {
  const pureModel = () => createModel({ pureConstructor: true });

  test.each([
    ['a private field', PRIVATE, '#private'],
    ['a private method', 'class Item { id = 0; #a() {} b() { this.#a(); } }', '#private'],
    [
      'a private field of its base',
      `${PRIVATE.replace('Item', 'Base')} class Item extends Base {}`,
      'of Base',
    ],
    ['what esbuild makes of one', transformSync(PRIVATE, { target: 'es2020' }).code, '#private'],
    [
      'what tsc makes of one',
      ts.transpile(PRIVATE, { target: ts.ScriptTarget.ES2020 }),
      '#private',
    ],
    ['a built-in base', 'class Item extends Map { id = 0; }', 'the built-in Map'],
    ['another result', 'class Item { constructor() { return { id: 0 }; } }', 'another object'],
  ])('refuses a class with %s, every time', (_, source, reason) => {
    const [model, type] = [pureModel(), contractOf(source)];
    expect(modelErrorOf(() => readThrice(model, type))).toContain(reason);
    expect(modelErrorOf(() => readThrice(model, type))).toContain('pureConstructor: false');
  });

  test('refuses a member that keeps a value which is no constant', () => {
    let count = 0;
    @ProtoContract()
    class Counted {
      @ProtoMember(1, 'int32') id = 0;
      @ProtoMember(2, 'string') serial = `no. ${count++}`;
    }
    expect(modelErrorOf(() => readThrice(pureModel(), Counted))).toContain('serial another value');
  });

  test.each([
    [
      'a static private field',
      'class Item { static #n = 0; static n() { return this.#n; } id = 0; }',
    ],
    ['a # in text', `class Item { id = 0; a() { /* this.#a */ return 'this.#b'; } }`],
    ['a sealed instance', 'class Item { id = 0; constructor() { Object.seal(this); } }'],
    ['a property that is no member', 'class Item { id = 0; seen = new Set(); }'],
  ])('reads a class with %s as its constructor would make it', (_, source) => {
    const type = contractOf(source);
    const [, , third] = readThrice(pureModel(), type);
    expect(third).toStrictEqual(Object.assign(new type(), { id: 5 }));
    expect(Object.isSealed(third)).toBe(Object.isSealed(new type()));
  });

  test("gives way to a contract's own option", () => {
    @ProtoContract({ pureConstructor: false })
    class Secret {
      @ProtoMember(1, 'int32') id = 0;
      #seen = 1;
      get seen() {
        return this.#seen;
      }
    }
    expect(readThrice(pureModel(), Secret).map(({ seen }) => seen)).toEqual([1, 1, 1]);
  });
});
