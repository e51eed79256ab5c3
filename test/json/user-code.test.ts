import {
  ProtoBeforeDeserialization,
  ProtoContract,
  ProtoMember,
  recordOf,
  setOf,
} from 'protocontract';
import { fromJson, toJson } from 'protocontract/json';

test('a read does not fill a collection that a callback shares', () => {
  const shared = { list: ['a'], set: new Set(['a']), record: { a: 1 } };
  @ProtoContract()
  class Settings {
    @ProtoMember(1, ['string']) list: string[] = [];
    @ProtoMember(2, setOf('string')) set = new Set<string>();
    @ProtoMember(3, recordOf('int32')) record: Record<string, number> = {};
    @ProtoBeforeDeserialization() start() {
      Object.assign(this, shared);
    }
  }
  const read = fromJson(Settings, { list: ['b'], set: ['b'], record: { b: 2 } });
  expect(read).toEqual({ list: ['a', 'b'], set: new Set(['a', 'b']), record: { a: 1, b: 2 } });
  expect(shared).toEqual({ list: ['a'], set: new Set(['a']), record: { a: 1 } });
});

test('a guard that a helper sets counts for a plain object too', () => {
  const track = (owner: object) => Object.assign(owner, { countSpecified: false });
  @ProtoContract()
  class Tracked {
    @ProtoMember(1, 'int32') count = 7;
    constructor() {
      track(this);
    }
  }
  expect(toJson(Tracked, new Tracked())).toEqual({});
  expect(toJson(Tracked, { count: 0 })).toEqual({ count: 0 });
});
