import fc from 'fast-check';
import {
  DataFormat,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  ProtoSubType,
  mapOf,
} from 'protocontract';
import { decimal } from './built-ins';
import { list, map } from './collections';
import { Address } from './orders';
import { int, string, uint } from './scalars';
import { type Twin, instances, make, maybe } from './twin';

@ProtoContract()
@ProtoInclude(2, () => Dog)
@ProtoInclude(100, () => Cat, { dataFormat: DataFormat.Group })
export class Animal {
  @ProtoMember(1, 'string') name?: string;
  @ProtoMember(3, 'int32') age = 0;
}

@ProtoContract()
export class Dog extends Animal {
  @ProtoMember(1, ['string']) tricks: string[] = [];
}

@ProtoContract()
@ProtoSubType(5)
class Puppy extends Dog {
  @ProtoMember(1, Dog) mother?: Dog;
}

@ProtoContract()
class Cat extends Animal {
  @ProtoMember(1, 'uint32') lives = 0;
}

export class Stray extends Animal {}

@ProtoContract()
class Shelter {
  @ProtoMember(1, [Animal]) animals: Animal[] = [];
  @ProtoMember(2, Dog) guard?: Dog;
  @ProtoMember(3, mapOf('string', Animal)) byOwner = new Map<string, Animal>();
}

@ProtoContract({ baseMembers: 'ignore' })
export class Unlinked extends Address {
  @ProtoMember(3, 'string') floor?: string;
}

@ProtoContract({ baseMembers: 'flatten' })
class Flattened extends Address {
  @ProtoMember(3, 'string') floor?: string;
}

@ProtoContract({ ignoreUnknownSubTypes: true })
export class Lenient {
  @ProtoMember(1, 'int32') id = 0;
}

export class LenientProxy extends Lenient {}

@ProtoContract({ compatibilityLevel: 300 })
@ProtoInclude(10, () => Inherits300)
@ProtoInclude(11, () => BackTo200)
class Base300 {
  @ProtoMember(1, 'decimal') amount = '0';
}

@ProtoContract()
class Inherits300 extends Base300 {
  @ProtoMember(1, 'decimal') extra = '0';
}

@ProtoContract({ compatibilityLevel: 200 })
class BackTo200 extends Base300 {
  @ProtoMember(1, 'decimal') extra = '0';
}

const text = maybe(string.arbitrary);
const ofAnimal = { name: text, age: int.arbitrary };
const ofDog = { ...ofAnimal, tricks: list(string).arbitrary };
const rex = make(Dog, { name: 'Rex', age: 3, tricks: ['sit'] });

export const dog: Twin = {
  csharp: 'Dog',
  type: Dog,
  arbitrary: fc.oneof(
    instances(Dog, ofDog),
    instances(Puppy, { ...ofDog, mother: maybe(instances(Dog, ofDog)) }),
  ),
  examples: {
    'empty subtype': new Dog(),
    subtype: rex,
    'empty third level': new Puppy(),
    'third level': make(Puppy, { name: 'Bit', tricks: ['nap'], mother: rex }),
  },
};

export const animal: Twin = {
  csharp: 'Animal',
  type: Animal,
  arbitrary: fc.oneof(
    dog.arbitrary,
    instances(Animal, ofAnimal),
    instances(Cat, { ...ofAnimal, lives: uint.arbitrary }),
  ),
  examples: {
    base: make(Animal, { name: 'Any' }),
    'subtype as a group': make(Cat, { age: 2, lives: 9 }),
    ...dog.examples,
  },
};

export const shelter: Twin = {
  csharp: 'Shelter',
  type: Shelter,
  arbitrary: instances(Shelter, {
    animals: list(animal).arbitrary,
    guard: maybe(dog.arbitrary),
    byOwner: map(string, animal).arbitrary,
  }),
  examples: {
    full: make(Shelter, {
      animals: [new Animal(), new Cat(), rex],
      guard: new Puppy(),
      byOwner: new Map([['Ann', rex]]),
    }),
  },
};

export const unlinked: Twin = {
  csharp: 'Unlinked',
  type: Unlinked,
  arbitrary: instances(Unlinked, { floor: text }),
  examples: { 'own member': make(Unlinked, { floor: '2nd' }) },
};

export const flattened: Twin = {
  csharp: 'Flattened',
  type: Flattened,
  arbitrary: instances(Flattened, { street: text, number: int.arbitrary, floor: text }),
  examples: { full: make(Flattened, { street: 'Elm', number: 1, floor: '2nd' }) },
};

export const lenient: Twin = {
  csharp: 'Lenient',
  type: Lenient,
  arbitrary: instances(Lenient, { id: int.arbitrary }),
  examples: { base: make(Lenient, { id: 1 }) },
  needsV3: true,
};

const amounts = { amount: decimal.arbitrary, extra: decimal.arbitrary };

export const base300: Twin = {
  csharp: 'Base300',
  type: Base300,
  arbitrary: fc.oneof(instances(Inherits300, amounts), instances(BackTo200, amounts)),
  examples: {
    'level inherited': make(Inherits300, { amount: '1.5', extra: '2.5' }),
    'level overridden': make(BackTo200, { amount: '1.5', extra: '2.5' }),
  },
  needsV3: true,
};
