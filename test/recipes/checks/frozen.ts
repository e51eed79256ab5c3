import assert from 'node:assert/strict';
import { create, mapOf, ProtoContract, ProtoInclude, ProtoMember, Serializer } from 'protocontract';
import { fromJsonString, toJsonString } from 'protocontract/json';
import { z } from 'zod';
import { Immutable } from './immutable.js';

@ProtoContract({ validate: z.object({ cents: z.number().min(0) }) })
class Money extends Immutable {
  @ProtoMember(1, 'int32') readonly cents: number = 0;
}

@ProtoContract({ isAbstract: true, extensible: true })
@ProtoInclude(10, () => Paid)
abstract class Event extends Immutable {}

@ProtoContract()
class Paid extends Event {
  readonly type = 'paid';
  @ProtoMember(1, Money) readonly total: Money = Money.of({ cents: 1 });
  @ProtoMember(2, mapOf('string', Money)) readonly shares: ReadonlyMap<string, Money> = new Map();
}

const paid = Paid.of({ total: { cents: 3 }, shares: new Map([['a', { cents: 2 }]]) });
for (const each of [
  paid,
  paid.with({ total: { cents: 3 } }),
  Serializer.deepClone(paid),
  fromJsonString(Paid, toJsonString(Paid, paid)),
]) {
  assert.deepEqual([each.type, each.total.cents], ['paid', 3]);
  assert.ok([each, each.total, each.shares.get('a')!].every(Object.isFrozen));
}

assert.throws(() => paid.with({ total: { cents: -1 } }), /total\.cents/);
assert.throws(() => Paid.of({ shares: new Map([['a', { cents: -1 }]]) }), /shares/);
assert.throws(() => fromJsonString(Money, '{"cents":-1}'), { code: 'BROKEN_RULE' });
assert.throws(() => Serializer.serialize(create(Paid)), /of\(\) or with\(\)/);

// A Paid with a field 7 that Event does not know.
const newer = Serializer.deserialize(Paid, Buffer.from('52003801', 'hex'));
assert.match(Serializer.serialize(newer.with({ total: { cents: 2 } })).toString('hex'), /3801$/);
