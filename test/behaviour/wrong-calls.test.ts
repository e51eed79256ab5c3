// Mistakes that the type checker finds, but that tsx, SWC, Vite and plain JavaScript let through.
import * as library from 'protocontract';
import { ModelError, ProtoContract, ProtoMember, RuntimeTypeModel } from 'protocontract';
import { modelErrorOf } from '../support/errors';
import { Person } from '../support/people';
import { collect } from '../support/streams';

describe('a decorator without its parentheses', () => {
  const mustBeCalled = (name: string) =>
    `Cannot use @${name}: it must be called, as in @${name}(...)`;

  test.each(['ProtoMember', 'ProtoIgnore'])('@%s', (name) => {
    const bare = library[name];
    const onField = () => {
      class Account {
        @bare password = '';
      }
      return Account;
    };
    const onGetter = () => {
      class Account {
        @bare get password() {
          return '';
        }
      }
      return Account;
    };
    expect([onField, onGetter].map(modelErrorOf)).toEqual([mustBeCalled(name), mustBeCalled(name)]);
  });

  test.each([
    'ProtoBeforeSerialization',
    'ProtoAfterSerialization',
    'ProtoBeforeDeserialization',
    'ProtoAfterDeserialization',
  ])('@%s', (name) => {
    const bare = library[name];
    const declare = () => {
      class Account {
        @bare check() {}
      }
      return Account;
    };
    expect(modelErrorOf(declare)).toBe(mustBeCalled(name));
  });

  test.each(['ProtoInclude', 'ProtoSubType'])('@%s', (name) => {
    const bare = library[name];
    const declare = () => {
      @bare
      class Account {}
      return Account;
    };
    expect(modelErrorOf(declare)).toBe(mustBeCalled(name));
  });
});

test('a member decorator on a class', () => {
  const misplaced = ProtoMember(1, 'int32') as (...args: unknown[]) => void;
  const declare = () => {
    @ProtoContract()
    @misplaced
    class Account {}
    return Account;
  };
  expect(modelErrorOf(declare)).toMatch(/Account: it is static or a class. Decorate an instance/);
});

describe('registration', () => {
  class Account {
    check() {}
  }

  test('options in the place of applyDecorators', () => {
    const add = () => RuntimeTypeModel.create().add(Account, { extensible: true } as never);
    expect(modelErrorOf(add)).toMatch(/Account: expected applyDecorators to be one of true, false/);
  });

  test.each([
    [{ beforeSerialize: 'check' }, /no option "beforeSerialize". Use one of beforeSerialization/],
    [{ afterSerialization: () => {} }, /afterSerialization to be the name of a method/],
    [null, /expected an object of options, got null/],
  ])('the callbacks %p', (callbacks, message) => {
    const metaType = RuntimeTypeModel.create().add(Account);
    expect(modelErrorOf(() => metaType.setCallbacks(callbacks as never))).toMatch(message);
  });
});

describe('reading many messages', () => {
  const model = RuntimeTypeModel.create();

  test.each([
    [null, /expected an object of options, got null/],
    [() => {}, /expected an object of options, got the function/],
    [{ ondamage: () => {} }, /no option "ondamage". Use one of onDamage/],
    [{ onDamage: true }, /expected onDamage to be a function, got true/],
  ])('records with the options %p', async (options, message) => {
    const reading = collect(model.deserializeRecords(Person, Buffer.of(), options as never));
    await expect(reading).rejects.toThrow(ModelError);
    await expect(reading).rejects.toThrow(message);
  });

  test.each([[Person], [new Map([[1, Person]])], [null]])('a mixed stream of %p', (types) => {
    const read = () => model.deserializeMixedStream(types as never, Buffer.of(0x0a, 0));
    expect(modelErrorOf(read)).toMatch(/expected types by field number, as in \{ 1: Person \}/);
  });
});

describe('a decorator that is called in an unknown way', () => {
  const onClass = [
    library.ProtoContract(),
    library.ProtoInclude(1, () => Object),
    library.ProtoSubType(1),
  ];
  const onMember = [
    ProtoMember(1, 'int32'),
    library.ProtoIgnore(),
    library.ProtoAfterSerialization(),
  ];
  const errorOf = (decorator, args: unknown[]) => modelErrorOf(() => decorator(...args));

  test.each([[[]], [[null]], [[{ kind: 'class' }]], [[undefined, { name: 'id' }]]])(
    'names the setting to change, given %j',
    (args) => {
      for (const decorator of [...onClass, ...onMember])
        expect(errorOf(decorator, args)).toContain('Set "experimentalDecorators": true');
    },
  );

  test('as by a compiler that gives no metadata', () => {
    const context = { kind: 'field', name: 'id', isStatic: false };
    for (const decorator of onMember)
      expect(errorOf(decorator, [undefined, context])).toMatch(/id: .*TypeScript 5\.2.*"2023-11"/);
  });
});

test.each([ProtoContract, ProtoContract(), library.ProtoSubType(1)])(
  "a class's decorator on a member (%#)",
  (misplaced) => {
    const declare = () => {
      class Account {
        @misplaced id = 0;
      }
      return Account;
    };
    expect(modelErrorOf(declare)).toMatch(/id: it has a class's decorator/);
  },
);
