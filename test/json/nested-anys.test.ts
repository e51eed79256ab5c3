import {
  ProtoAfterDeserialization,
  create,
  DataFormat,
  mapOf,
  packAny,
  ProtoContract,
  ProtoMember,
  RuntimeTypeModel,
  surrogate,
  unpackAny,
} from 'protocontract';
import { fromJson, fromJsonString, toJson, toJsonString } from 'protocontract/json';
import { fromText, toText } from 'protocontract/text';
import { thrownBy } from '../support/errors';

@ProtoContract({ package: 'google.protobuf', dialect: 'standard' })
class Any {
  @ProtoMember(1, 'string', { name: 'type_url' }) typeUrl = '';
  @ProtoMember(2, 'bytes') value: Uint8Array = new Uint8Array();
}

@ProtoContract()
class Box {
  @ProtoMember(1, 'string') text?: string;
  @ProtoMember(2, () => Any) one?: Any;
  @ProtoMember(3, [() => Any]) list: Any[] = [];
  @ProtoMember(4, mapOf('string', () => Any)) map = new Map<string, Any>();
  @ProtoMember(5, () => Box, { dataFormat: DataFormat.Group }) group?: Box;
  @ProtoMember(6, 'bytes') data?: Uint8Array;
}

const any = (value: object) => create(Any, packAny(value));
const box = (init: Partial<Box>) => any(create(Box, init));
const long = (char: string, length = 2000) => box({ text: char.repeat(length) });

let seen: (string | undefined)[] = [];
const look = (inner: Any) => seen.push(unpackAny(inner, Box)?.text);

@ProtoContract()
class WithCallback {
  @ProtoMember(1, () => Any) one!: Any;
  @ProtoAfterDeserialization() check() {
    look(this.one);
  }
}

@ProtoContract()
class WithSetter {
  #one!: Any;
  @ProtoMember(1, () => Any) get one() {
    return this.#one;
  }
  set one(one) {
    look((this.#one = one));
  }
}

const watched = surrogate(Any, {
  toWire: (one: Any) => one,
  fromWire: (one) => (look(one), one),
});

@ProtoContract()
class WithSurrogate {
  @ProtoMember(1, watched) one!: Any;
}

const options = { types: [Box, WithCallback, WithSetter, WithSurrogate] };
const isSame = (a: Any, b: Any) => a.typeUrl === b.typeUrl && !Buffer.compare(a.value, b.value);

test('long contents come back with their bytes, wherever they stand', () => {
  const inner = box({
    text: 'first',
    one: any(any(long('a'))),
    list: [long('b', 20_000), long('c', 5), box({ one: long('d') }), long('e', 1000)],
    map: new Map([['f', long('f')]]),
    group: create(Box, { one: long('g'), group: create(Box, { list: [long('h')] }) }),
    data: Uint8Array.of(1, 2),
  });
  let chain = inner;
  for (let depth = 0; depth < 150; depth++) chain = depth % 2 ? any(chain) : box({ one: chain });
  for (const value of [inner, chain]) {
    const copies = [
      fromJsonString(Any, toJsonString(Any, value, options), options),
      fromText(Any, toText(Any, value, options), options),
    ];
    expect(copies.map((copy) => isSame(copy, value))).toEqual([true, true]);
  }
});

test.each([WithCallback, WithSetter, WithSurrogate])('%p is handed the real content', (type) => {
  const value = box({ one: any(Object.assign(new type(), { one: long('a') })) });
  const json = toJson(Any, value, options);
  seen = [];
  expect(isSame(fromJson(Any, json, options), value)).toBe(true);
  expect(seen).toEqual(['a'.repeat(2000)]);
});

test('maxMessageSize counts the contents that were put in last', () => {
  const json = toJson(Any, box({ list: [long('a'), long('b')] }), options);
  const model = RuntimeTypeModel.create({ maxMessageSize: 3000 });
  expect(thrownBy(() => fromJson(Any, json, { ...options, model })).code).toBe('MAX_MESSAGE_SIZE');
});

test('the contents of nested Anys share one maxMemory', () => {
  const model = RuntimeTypeModel.create({ maxMemory: 50_000 });
  const text = 'a'.repeat(15_000);
  const one = box({ text });
  expect(toJson(Any, one, { ...options, model })).toMatchObject({ text });
  const nested = box({ text, one: box({ text, one }) });
  expect(thrownBy(() => toJson(Any, nested, { ...options, model })).code).toBe('MAX_MEMORY');
});
