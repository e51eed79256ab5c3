import { copyWith, defineContract, ProtoContract, ProtoMember, Serializer } from 'protocontract';

/** How React Refresh tells a class with no base from a component. test:package runs the real one. */
const looksLikeComponent = ({ prototype }) => Object.getOwnPropertyNames(prototype).length === 1;

function declareContracts() {
  @ProtoContract()
  class Decorated {
    @ProtoMember(1, 'int32') id = 1;
  }
  class Defined {
    id = 1;
  }
  defineContract(Defined).add(1, 'id', 'int32');
  return [Decorated, Defined];
}

afterEach(() => delete globalThis.__REACT_DEVTOOLS_GLOBAL_HOOK__);

test("under React's development tools, no contract looks like a component", () => {
  globalThis.__REACT_DEVTOOLS_GLOBAL_HOOK__ = {};
  for (const type of declareContracts()) {
    expect(looksLikeComponent(type)).toBe(false);
    const copy = copyWith(new type(), { id: 2 });
    expect(Reflect.ownKeys(copy)).toEqual(['id']);
    expect([...Serializer.serialize(copy)]).toEqual([8, 2]);
  }
});

test('elsewhere, prototypes are left alone', () => {
  expect(declareContracts().map(looksLikeComponent)).toEqual([true, true]);
});
