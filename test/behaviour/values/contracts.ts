import {
  mapOf,
  ProtoContract,
  ProtoIgnore,
  ProtoMember,
  ProtoSubType,
  recordOf,
  setOf,
  surrogate,
  tupleOf,
} from 'protocontract';

@ProtoContract({ extensible: true })
export class Pet {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, 'int32') legs = 4;
}

@ProtoSubType(10)
export class Dog extends Pet {
  @ProtoMember(1, 'bool') barks = false;
}

const cents = surrogate('int32', {
  toWire: (money: Money) => money.cents,
  fromWire: (value) => new Money(value),
});

@ProtoContract({ surrogate: cents })
export class Money {
  constructor(readonly cents: number) {}
}

@ProtoContract()
export class Home {
  @ProtoMember(1, 'int64') id!: bigint;
  @ProtoMember(2, () => Pet) pet?: Pet;
  @ProtoMember(3, [() => Pet]) pets!: Pet[];
  @ProtoMember(4, mapOf('string', Pet)) byName = new Map<string, Pet>();
  @ProtoMember(5, recordOf([Pet])) byRoom: Record<string, Pet[]> = {};
  @ProtoMember(6, setOf(Pet)) strays = new Set<Pet>();
  @ProtoMember(7, tupleOf(['string', Pet])) best?: [string, Pet];
  @ProtoMember(8, 'int32', { optional: true }) floor?: number = 1;
  @ProtoMember(9, 'int32', { nullable: true }) rooms!: number | null;
  @ProtoMember(10, () => Money) rent?: Money;
  @ProtoMember(11, () => Home) next?: Home;
  @ProtoMember(12, 'datetime') built?: Date;
  @ProtoMember(13, 'object') extra?: unknown;
  @ProtoIgnore() note?: string;
  isOpen = false;

  get size() {
    return this.pets.length;
  }

  lock() {
    this.isOpen = false;
  }
}

@ProtoContract()
export class Payment {
  @ProtoMember(1, 'string', { oneof: 'method' }) card?: string = 'default';
  @ProtoMember(2, 'int32', { oneof: 'method' }) cash?: number;
  @ProtoMember(3, 'bool', { oneof: 'state', nullable: true }) paid: boolean | null = null;
}

@ProtoContract()
export class Guarded {
  @ProtoMember(1, 'int32') age = 7;
  ageSpecified = false;
}

/** Its members share one backing object, as with protobuf-net's DiscriminatedUnion. */
@ProtoContract()
export class Union {
  private state: { value?: number | string } = {};
  private readonly ownTags: string[] = [];

  @ProtoMember(1, 'int32', { oneof: 'value' }) get count() {
    return typeof this.state.value === 'number' ? this.state.value : undefined;
  }
  set count(value) {
    this.state.value = value;
  }

  @ProtoMember(2, 'string', { oneof: 'value' }) get text() {
    return typeof this.state.value === 'string' ? this.state.value : undefined;
  }
  set text(value) {
    this.state.value = value;
  }

  @ProtoMember(3, ['string']) get tags() {
    return this.ownTags;
  }
}
