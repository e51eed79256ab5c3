import {
  ProtoAfterDeserialization,
  ProtoAfterSerialization,
  ProtoBeforeDeserialization,
  ProtoBeforeSerialization,
  ProtoContract,
  ProtoMember,
  ProtoSubType,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';

describeBackEnds('callbacks and construction', (createModel, compile) => {
  test('the callbacks of every level fire once, base first', () => {
    const calls: string[] = [];
    @ProtoContract()
    class Base {
      @ProtoMember(1, 'int32') id = 5;
      @ProtoBeforeSerialization() stamp() {
        calls.push(`before write ${this.id++}`);
      }
      @ProtoAfterSerialization() written() {
        calls.push('after write');
      }
      @ProtoBeforeDeserialization() opening() {
        calls.push(`before read ${this.id}`);
      }
      @ProtoAfterDeserialization() loaded() {
        calls.push(`after read ${this.id}`);
      }
    }
    @ProtoSubType(2)
    class Derived extends Base {
      written() {
        calls.push('overridden after write');
      }
      @ProtoAfterDeserialization() loaded() {
        calls.push('derived after read');
      }
    }
    const model = createModel();
    expect(toHex(model.serialize(new Derived()))).toBe('12 00 08 06');
    model.deserialize(Base, fromHex('08 06 12 00'));
    expect(calls).toEqual([
      'before write 5',
      'overridden after write',
      'before read 0',
      'after read 6',
      'derived after read',
    ]);
  });

  test('callbacks can be registered, and their errors pass through', () => {
    const refusal = new RangeError('no');
    class Checked {
      check() {
        throw refusal;
      }
    }
    const model = createModel();
    model.add(Checked).setCallbacks({ afterDeserialization: 'check' });
    expect(() => model.deepClone(new Checked())).toThrow(refusal);
  });

  test.each([
    [false, 2],
    [true, 0],
  ])('with skipConstructor: %p, two reads construct %i times', (skipConstructor, expected) => {
    let constructed = 0;
    @ProtoContract({ skipConstructor })
    class Counted {
      @ProtoMember(1, ['int32']) items = [++constructed];
    }
    const model = createModel().prepare(Counted);
    // Printing a module looks at one instance, at build time.
    if (compile === 'precompiled') constructed = 0;
    const first = model.deserialize(Counted, fromHex(''));
    expect(first).toBeInstanceOf(Counted);
    expect(model.deepClone(first).items).toEqual([]);
    expect(constructed).toBe(expected);
  });
});

describeBackEnds('a callback of a nested message', (createModel) => {
  test('may change a later member of its holder', () => {
    @ProtoContract()
    class Part {
      holder?: Whole;
      @ProtoBeforeSerialization() count() {
        this.holder!.parts++;
      }
    }
    @ProtoContract()
    class Whole {
      @ProtoMember(1, Part) part = Object.assign(new Part(), { holder: this });
      @ProtoMember(2, 'int32') parts = 0;
    }
    expect([...createModel().serialize(new Whole())]).toEqual([10, 0, 16, 1]);
  });
});
