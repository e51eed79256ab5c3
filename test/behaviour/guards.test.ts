import { ProtoContract, ProtoMember } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { make } from '../support/people';

@ProtoContract()
class PassThrough {
  value: unknown = 'initial';

  @ProtoMember(1, 'int32', { nullable: true })
  get intValue() {
    return typeof this.value === 'number' ? this.value : null;
  }
  set intValue(value) {
    this.value = value;
  }

  @ProtoMember(2, 'string', { nullable: true })
  get stringValue() {
    return typeof this.value === 'string' ? this.value : null;
  }
  set stringValue(value) {
    this.value = value;
  }

  @ProtoMember(3, ['int32'], { nullable: true })
  get listValue() {
    return Array.isArray(this.value) ? [...this.value] : null;
  }
  set listValue(value) {
    this.value = value && [...value];
  }
}

@ProtoContract()
class Guarded {
  value: unknown = null;

  @ProtoMember(1, 'int32')
  get intValue() {
    if (!this.intValueSpecified) throw new Error('read although the guard said no');
    return this.value as number;
  }
  set intValue(value) {
    this.value = value;
  }
  get intValueSpecified() {
    return typeof this.value === 'number';
  }

  @ProtoMember(2, 'bool')
  get boolValue() {
    return this.value as boolean;
  }
  set boolValue(value) {
    this.value = value;
  }
  shouldSerializeBoolValue() {
    return typeof this.value === 'boolean';
  }
}

describeBackEnds('hand-written boxes', (createModel) => {
  test.each([
    [PassThrough, 0, '08 00'],
    [PassThrough, 'a', '12 01 61'],
    [PassThrough, [1, 2], '18 01 18 02'],
    [PassThrough, null, ''],
    [Guarded, 0, '08 00'],
    [Guarded, false, '10 00'],
    [Guarded, null, ''],
  ])('%p holds %p', (type, value, hex) => {
    const model = createModel();
    expect(toHex(model.serialize(make(type, { value })))).toBe(hex);
    expect(model.deserialize(type, fromHex(hex)).value).toEqual(value);
  });
});

describeBackEnds('a guard that is an instance field', (createModel) => {
  @ProtoContract()
  class Flagged {
    @ProtoMember(1, 'int32') count = 7;
    countSpecified = false;
    @ProtoMember(2, ['int32']) items = [7];
    itemsSpecified = false;
  }

  test('decides whether the member is written', () => {
    const model = createModel();
    expect(toHex(model.serialize(new Flagged()))).toBe('');
    expect(toHex(model.serialize(make(Flagged, { count: 0, countSpecified: true })))).toBe('08 00');
  });

  test.each([false, true])('is set by reading the member (prepared: %p)', (isPrepared) => {
    const model = isPrepared ? createModel().prepare(Flagged) : createModel();
    expect(model.deserialize(Flagged, fromHex(''))).toEqual(new Flagged());
    expect(model.deserialize(Flagged, fromHex('10 01 08 00 10 02'))).toEqual({
      count: 0,
      countSpecified: true,
      items: [1, 2],
      itemsSpecified: true,
    });
  });

  test('counts even when only a later instance has it', () => {
    @ProtoContract()
    class Late {
      @ProtoMember(1, 'int32') count = 7;
    }
    const model = createModel();
    expect(toHex(model.serialize(new Late()))).toBe('08 07');
    expect(toHex(model.serialize(Object.assign(new Late(), { countSpecified: false })))).toBe('');
  });

  test('is plain data in the standard dialect if it is a member itself', () => {
    @ProtoContract({ dialect: 'standard' })
    class Imported {
      @ProtoMember(1, 'int32') count = 7;
      @ProtoMember(2, 'bool') countSpecified = false;
    }
    expect(createModel().deepClone(new Imported())).toEqual(new Imported());
  });
});

describeBackEnds('a guard that a helper function sets', (createModel) => {
  describe.each([true, false])('enumerable: %p', (enumerable) => {
    const track = (owner: object, key: string) =>
      Object.defineProperty(owner, `${key}Specified`, { value: false, writable: true, enumerable });

    @ProtoContract()
    class Tracked {
      @ProtoMember(1, 'int32') count = 7;
      constructor() {
        track(this, 'count');
      }
    }

    test('counts for an instance', () => {
      expect(toHex(createModel().serialize(new Tracked()))).toBe('');
    });

    test.each([false, true])("keeps a plain object's zero (after an instance: %p)", (isLater) => {
      const tracked = createModel().for(Tracked);
      if (isLater) tracked.serialize(new Tracked());
      expect(toHex(tracked.serialize({ count: 0 }))).toBe('08 00');
      expect(tracked.deserialize(tracked.serialize({ count: 0 })).count).toBe(0);
    });
  });
});
