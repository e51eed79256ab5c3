import {
  asNumber,
  DataFormat,
  enumOf,
  mapOf,
  ModelError,
  objectOf,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  ProtoSubType,
  RuntimeTypeModel,
} from 'protocontract';
import { modelErrorOf, thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address } from '../support/people';

function refusalOf(type, model = RuntimeTypeModel.create()) {
  return modelErrorOf(() => model.prepare(type));
}

describe('a bad model', () => {
  test.each([0, -1, 1.5, NaN, '1', 19000, 19999, 2 ** 29])('the field number %p', (number) => {
    @ProtoContract()
    class Bad {
      @ProtoMember(number, 'int32') id = 0;
    }
    expect(refusalOf(Bad)).toMatch(/Bad\.id.*Use an integer from 1/);
  });

  test('a number that two members use', () => {
    @ProtoContract()
    class Bad {
      @ProtoMember(1, 'int32') first = 0;
      @ProtoMember(1, 'int32') second = 0;
    }
    expect(refusalOf(Bad)).toMatch(/Bad\.second.*Bad\.first.*Pick another/);
  });

  test('a number that a member and an include use', () => {
    @ProtoContract()
    class Base {
      @ProtoMember(1, 'int32') id = 0;
    }
    @ProtoSubType(1)
    class Derived extends Base {}
    expect(refusalOf(Derived)).toMatch(/Derived of Base.*Base\.id.*Pick another/);
  });

  test('a property that is a member twice', () => {
    const model = RuntimeTypeModel.create();
    model.add(Address).add(3, 'line1', 'string');
    expect(refusalOf(Address, model)).toMatch(/Address\.line1.*twice/);
  });

  test('an include that is no subclass', () => {
    @ProtoContract()
    @ProtoInclude(1, () => Address)
    class Bad {}
    expect(refusalOf(Bad)).toMatch(/Address of Bad.*extends Bad/);
  });

  test('a class that is no contract, however deep it lies', () => {
    class Stranger {}
    const model = RuntimeTypeModel.create();
    const { Holder } = holderOf(model, [holderOf(model, () => Stranger).Holder]);
    expect(thrownBy(() => model.serialize(new Holder())).code).toBe('NOT_A_CONTRACT');
    expect(() => model.serialize(new Stranger())).toThrow(/Stranger.*@ProtoContract/);
  });

  test('a type that cannot be inferred', () => {
    @ProtoContract()
    class Bad {
      @ProtoMember(4) id = 0;
    }
    expect(refusalOf(Bad)).toMatch(/Bad\.id.*@ProtoMember\(4, 'int32'\)/);
  });

  test('a member without a setter', () => {
    @ProtoContract()
    class Bad {
      @ProtoMember(1, 'int32') get total() {
        return 1;
      }
    }
    expect(refusalOf(Bad)).toMatch(/Bad\.total.*no setter/);
  });

  test('a static member', () => {
    expect(() => {
      class Bad {
        @ProtoMember(1, 'int32') static count = 0;
      }
      return Bad;
    }).toThrow(/count.*static/);
  });

  const loop = () => loop;
  test.each([
    ['int', {}, "no type 'int'"],
    [() => undefined, {}, 'import cycle'],
    [Date, {}, "Write 'datetime'"],
    [loop, {}, 'contains itself'],
    [['int32', 'string'], {}, 'expected a type'],
    [[['int32']], {}, 'cannot hold collections'],
    [asNumber('int32'), {}, 'asNumber does not take'],
    [enumOf({ A: 'a' }), {}, 'enumOf takes'],
    [mapOf('object', 'int32'), {}, 'map key'],
    [objectOf({ 1: ['int32'] }), {}, 'objectOf cannot hold'],
    ['int32', { optional: true, nullable: true }, 'optional contradicts nullable'],
    ['int32', { optional: true, isRequired: true }, 'optional contradicts isRequired'],
    ['int32', { defaultValue: 1, optional: true }, 'defaultValue contradicts optional'],
    ['int32', { defaultValue: 'a' }, 'its defaultValue "a" is wrong'],
    ['int32', { isPacked: true }, 'isPacked is only for lists'],
    [['string'], { isPacked: true }, 'Remove isPacked'],
    [['int32'], { isPacked: true, nullWrappedValue: true }, 'Remove isPacked'],
    [['int32'], { oneof: 'a' }, 'oneof is only for'],
    ['int32', { overwriteList: true }, 'overwriteList is only for'],
    [Address, { nullWrappedValue: true }, 'nullWrappedValue is only for'],
    ['uint32', { dataFormat: DataFormat.ZigZag }, 'dataFormat'],
    ['sint32', { dataFormat: DataFormat.FixedSize }, 'dataFormat'],
    ['int32', { dataFormat: DataFormat.Group }, 'dataFormat'],
    ['int32', { packed: true }, 'no option "packed"'],
    ['int32', { compatibilityLevel: 250 }, 'one of 200, 240, 300'],
  ])('the type %p with %p', (type, options, fix) => {
    const model = RuntimeTypeModel.create();
    const message = refusalOf(holderOf(model, type, options).Holder, model);
    expect(message).toContain('Holder.value');
    expect(message).toContain(fix);
  });

  test.each([[[1]], [[[1, 5]]], [['value']]])('a member that is reserved by %p', (reserved) => {
    const model = RuntimeTypeModel.create();
    const { Holder } = holderOf(model, 'int32', {}, { reserved });
    expect(refusalOf(Holder, model)).toMatch(/Holder\.value.*reserved/);
    expect(holderOf(model, 'int32', {}, { reserved: [2, [3, 9], 'old'] }).write(1)).toBe('08 01');
  });

  test.each([{ maxDepth: 0 }, { compile: 'fast' }, { maxdepth: 1 }])(
    'the model option %p',
    (options) => {
      expect(() => RuntimeTypeModel.create(options)).toThrow(ModelError);
    },
  );
});
