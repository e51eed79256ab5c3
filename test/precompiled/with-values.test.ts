import * as core from 'protocontract';
import { withFraming, withValues } from 'protocontract/precompiled';
import { Dog, Guarded, Home, Money, Payment, Pet, Union } from '../behaviour/values/contracts';
import * as released from '../released/1dbb692/precompiled/large-contracts';
import { model as releasedModel } from '../released/1dbb692/precompiled/large';
import { fromHex, toHex } from '../support/bytes';
import { precompile } from '../support/precompiled';

describe('withValues', () => {
  const model = precompile(undefined, [Home, Money, Payment, Guarded, Union]).load();
  const { create, copyWith, equals } = withValues(model);

  test("makes, copies and compares as the core's functions do", () => {
    const init = {
      pets: [{ name: 'a' }, create(Dog, { barks: true })],
      byName: new Map([['b', { legs: 2 }]]),
      strays: new Set([{}, { legs: 3 }]),
      best: ['c', { name: 'c' }] as const,
      rent: new Money(5),
      note: 'ignored',
    };
    const home = create(Home, init);
    expect(home).toStrictEqual(core.create(Home, init));
    expect(home.best![1]).toBeInstanceOf(Pet);
    const changes = { next: { id: 1n }, pets: undefined };
    expect(copyWith(home, changes)).toStrictEqual(core.copyWith(home, changes));
    expect(equals(home, model.deserialize(Home, model.serialize(home)))).toBe(true);
    expect(equals(home, copyWith(home, changes))).toBe(false);
    expect([equals(new Money(1), new Money(1)), equals(new Money(1), new Money(2))]).toEqual([
      true,
      false,
    ]);
  });

  test('knows oneofs, guards, accessors and unknown fields', () => {
    const written = (value: object) => toHex(model.serialize(value));
    expect(written(copyWith(new Payment(), { cash: 1 }))).toBe('10 01');
    expect(written(create(Guarded, { age: 0 }))).toBe('08 00');
    expect(written(copyWith(create(Union, { count: 1 }), { text: 'b' }))).toBe('12 01 62');
    expect(written(copyWith(model.deserialize(Pet, fromHex('28 01')), { legs: 1 }))).toContain(
      '10 01 28 01',
    );
  });

  test('says what is wrong', () => {
    expect(() => create(Pet, { barks: true } as never)).toThrow('is a member of Dog');
    expect(() => create(Money)).toThrow('Money is carried by a surrogate');
    expect(() => create(released.Note)).toThrow('the precompiled model does not have it');
    expect(() => withValues(undefined as never)).toThrow('withValues takes a precompiled model');
  });

  test("keeps the model's methods, and leaves the model itself alone", () => {
    const full = withValues(withFraming(model));
    expect(full.deepClone(full.create(Dog, { name: 'a' })).name).toBe('a');
    expect(model).not.toHaveProperty('create');
  });

  test('takes a module that an earlier release wrote', () => {
    const values = withValues(releasedModel);
    const init = {
      shapes: [values.create(released.Ring, { hole: 0.1 })],
      notes: new Map([[1, { stars: 0 }]]),
      tags: new Set(['a', 'b']),
      source: new URL('https://example.com/'),
      extra: values.create(released.Note, { stars: 1 }),
      person: 'a',
      drawn: new Date(5),
    };
    const drawing = values.create(released.Drawing, init);
    expect(drawing).toStrictEqual(core.create(released.Drawing, init));
    expect(
      values.equals(drawing, values.deserialize(released.Drawing, values.serialize(drawing))),
    ).toBe(true);
    const moved = values.copyWith(drawing, { team: 1 });
    expect([moved.person, drawing.person, values.equals(drawing, moved)]).toEqual([
      undefined,
      'a',
      false,
    ]);
  });
});
