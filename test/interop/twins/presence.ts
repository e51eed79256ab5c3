import fc from 'fast-check';
import { ProtoContract, ProtoMember, enumOf } from 'protocontract';
import { Address, address } from './orders';
import { Status, anyDouble, bool, int, long, status, string } from './scalars';
import { type Twin, instances, make } from './twin';

@ProtoContract()
class Defaults {
  @ProtoMember(1, 'int32', { defaultValue: 3 }) retries = 3;
  @ProtoMember(2, 'bool', { defaultValue: true }) enabled = true;
  @ProtoMember(3, 'string', { defaultValue: 'en' }) language = 'en';
  @ProtoMember(4, enumOf(Status), { defaultValue: Status.Placed }) status = Status.Placed;
  @ProtoMember(5, 'double', { defaultValue: 0.5 }) ratio = 0.5;
  @ProtoMember(6, 'int64', { defaultValue: -1n }) limit = -1n;
  @ProtoMember(7, 'int32', { defaultValue: 7, isRequired: true }) always = 7;
}

@ProtoContract()
export class Conditional {
  @ProtoMember(1, 'int32') count = 0;
  @ProtoMember(2, 'int32') score = 0;
  @ProtoMember(3, 'bool') scored = false;

  countSpecified = false;

  shouldSerializeScore() {
    return this.scored;
  }
}

@ProtoContract()
class Choice {
  @ProtoMember(1, 'int32', { oneof: 'value' }) number?: number;
  @ProtoMember(2, 'string', { oneof: 'value' }) text?: string;
  @ProtoMember(3, Address, { oneof: 'value' }) address?: Address;
}

@ProtoContract()
export class Initialized {
  @ProtoMember(1, 'int32') count = 5;
  @ProtoMember(2, ['int32']) items = [9];
  @ProtoMember(3, 'string') label = 'new';
}

@ProtoContract({ skipConstructor: true })
class Unconstructed {
  @ProtoMember(1, 'int32') count = 5;
  @ProtoMember(2, 'string') label = 'new';
}

const often = (usual: unknown, twin: Twin) => fc.oneof(fc.constant(usual), twin.arbitrary);

export const defaults: Twin = {
  csharp: 'Defaults',
  type: Defaults,
  arbitrary: instances(Defaults, {
    retries: often(3, int),
    enabled: bool.arbitrary,
    language: often('en', string),
    status: status.arbitrary,
    ratio: often(0.5, anyDouble),
    limit: often(-1n, long),
    always: often(7, int),
  }),
  examples: {
    'all at their defaults': new Defaults(),
    'all zero': make(Defaults, {
      retries: 0,
      enabled: false,
      language: '',
      status: 0,
      ratio: 0,
      limit: 0n,
      always: 0,
    }),
  },
};

export const conditional: Twin = {
  csharp: 'Conditional',
  type: Conditional,
  arbitrary: fc.oneof(
    instances(Conditional, { count: often(0, int), countSpecified: fc.constant(true) }),
    instances(Conditional, { score: often(0, int), scored: fc.constant(true) }),
  ),
  examples: {
    neither: new Conditional(),
    'specified zero': make(Conditional, { countSpecified: true }),
    'should serialize zero': make(Conditional, { scored: true }),
  },
};

export const choice: Twin = {
  csharp: 'Choice',
  type: Choice,
  arbitrary: fc.oneof(
    instances(Choice, { number: int.arbitrary }),
    instances(Choice, { text: string.arbitrary }),
    instances(Choice, { address: address.arbitrary }),
  ),
  examples: {
    none: new Choice(),
    zero: make(Choice, { number: 0 }),
    'empty text': make(Choice, { text: '' }),
    'empty message': make(Choice, { address: new Address() }),
  },
};

/** protobuf-net cannot read back what it writes of this one, so only corners use it. */
export const initialized: Twin = {
  csharp: 'Initialized',
  type: Initialized,
  arbitrary: fc.constant(new Initialized()),
  examples: {},
};

export const unconstructed: Twin = {
  csharp: 'Unconstructed',
  type: Unconstructed,
  arbitrary: instances(Unconstructed, { count: often(0, int), label: string.arbitrary }),
  examples: { zero: make(Unconstructed, { count: 0, label: '' }) },
};
