import {
  asName,
  asNumber,
  asString,
  asTicks,
  DataFormat,
  defineContract,
  enumOf,
  mapOf,
  objectOf,
  pick,
  ProtoAfterDeserialization,
  ProtoAfterSerialization,
  ProtoBeforeDeserialization,
  ProtoBeforeSerialization,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  ProtoSubType,
  recordOf,
  setOf,
  surrogate,
  tupleOf,
} from 'protocontract';
import { defineService, serverStreaming, unary } from 'protocontract/service';

export enum Mood {
  Calm = 0,
  Glad = 1,
}

@ProtoContract({ isAbstract: true, extensible: true })
@ProtoInclude(10, () => Circle)
@ProtoInclude(12, () => Square, { dataFormat: DataFormat.Group })
export abstract class Shape {
  @ProtoMember(1, 'int32') id = 0;
}

@ProtoContract()
export class Circle extends Shape {
  @ProtoMember(1, 'int32') radius = 0;
}

@ProtoSubType(11)
export class Ring extends Circle {
  @ProtoMember(1, ['int32']) holes: number[] = [];
}

@ProtoContract()
export class Square extends Shape {
  @ProtoMember(1, 'int32') side = 0;
}

/** One guard of each kind: a field, a method and an accessor. */
@ProtoContract()
export class Patch {
  @ProtoMember(1, 'int32') stock = 7;
  stockSpecified = false;

  @ProtoMember(2, 'string') note = '';
  shouldSerializeNote() {
    return this.note.trim() !== '';
  }

  @ProtoMember(3, ['int32']) sizes: number[] = [];
  get sizesSpecified() {
    return this.sizes[0] !== 0;
  }
}

@ProtoContract()
export class Payment {
  @ProtoMember(1, 'string', { oneof: 'method' }) card?: string;
  @ProtoMember(2, 'int32', { oneof: 'method' }) cash?: number;
  @ProtoMember(3, Patch, { oneof: 'method' }) barter?: Patch;
}

export const constructed = { points: 0 };

@ProtoContract({ pureConstructor: true })
export class Point {
  @ProtoMember(1, 'sint32') x = 5;
  @ProtoMember(2, 'string') label = 'origin';
  @ProtoMember(3, ['string']) tags: string[] = [];

  constructor() {
    constructed.points++;
  }
}

@ProtoContract({ skipConstructor: true })
export class Skipped {
  @ProtoMember(1, 'string') text?: string = 'constructed';
}

@ProtoContract({ extensible: true })
export class Note {
  @ProtoMember(1, 'string') text?: string;
  calls: string[] = [];

  @ProtoBeforeSerialization()
  beforeWriting() {
    this.calls.push('beforeWriting');
  }

  @ProtoAfterSerialization()
  afterWriting() {
    this.calls.push('afterWriting');
  }

  @ProtoBeforeDeserialization()
  beforeReading() {
    this.calls.push('beforeReading');
  }

  @ProtoAfterDeserialization()
  afterReading() {
    this.calls.push('afterReading');
  }
}

/** Its state is behind accessors, and it has a function that it makes from `this`. */
@ProtoContract()
export class Account {
  #balance = 0;
  readonly #store = { owner: '' };
  describe = () => `${this.owner}: ${this.balance}`;

  @ProtoMember(1, 'int32')
  get balance() {
    return this.#balance;
  }
  set balance(value: number) {
    this.#balance = value;
  }

  @ProtoMember(2, 'string')
  get owner() {
    return this.#store.owner;
  }
  set owner(value: string) {
    this.#store.owner = value;
  }
}

@ProtoContract()
export class Absences {
  @ProtoMember(1, 'int32', { optional: true }) optional?: number;
  @ProtoMember(2, 'int32', { nullable: true }) nullable: number | null = null;
  @ProtoMember(3, 'int32', { defaultValue: 30 }) timeout = 30;
  @ProtoMember(4, 'int32', { isRequired: true }) required = 0;
  @ProtoMember(5, ['int32'], { nullWrappedValue: true }) answers: (number | null)[] = [];
  @ProtoMember(6, ['string'], { nullWrappedCollection: true }) tags: string[] | null = null;
}

const link = surrogate('string', {
  toWire: (value: URL) => value.href,
  fromWire: (text) => new URL(text),
});

@ProtoContract()
export class Drawing {
  @ProtoMember(1, [Shape]) shapes: Shape[] = [];
  @ProtoMember(2, mapOf('int32', Point)) points = new Map<number, Point>();
  @ProtoMember(3, recordOf('int64')) counts: Record<string, bigint> = {};
  @ProtoMember(4, setOf('string')) tags = new Set<string>();
  @ProtoMember(5, enumOf(Mood)) mood = Mood.Calm;
  @ProtoMember(6, asName({ Calm: 0, Glad: 1 })) moodName: keyof typeof Mood = 'Calm';
  @ProtoMember(7, asString('int64')) serial = '0';
  @ProtoMember(8, Float32Array) weights = new Float32Array();
  @ProtoMember(9, link) source?: URL;
  @ProtoMember(10, objectOf({ 20: Payment })) extra?: unknown;
  @ProtoMember(11, asNumber('uint64')) size = 0;
  @ProtoMember(12, tupleOf(['int32', 'string'])) pair?: [number, string];
  @ProtoMember(13, 'datetime') drawn?: Date;
  @ProtoMember(14, 'guid') key?: string;
  @ProtoMember(15, 'decimal') price?: string;
  @ProtoMember(16, 'bytes') thumbnail?: Uint8Array;
  @ProtoMember(17, ['sint64'], { isPacked: true }) steps: bigint[] = [];
  @ProtoMember(18, Payment, { dataFormat: DataFormat.Group }) paid?: Payment;
  @ProtoMember(19, 'dateonly') day?: string;
  @ProtoMember(20, 'timeonly') time?: string;
  @ProtoMember(21, asTicks('timespan')) took = 0n;
  @ProtoMember(22, 'datetime', { compatibilityLevel: 300 }) seen?: Date;
  @ProtoMember(23, 'bool') isDone = false;
  @ProtoMember(24, 'double') scale = 0;
}

export class Plain {
  count = 0;
}
defineContract(Plain, { dialect: 'standard' }).add(1, 'count', 'fixed32');

export const Shapes = [Shape] as const;
export const Outline = pick(Drawing, { mood: true, shapes: { id: true } });

export const Gallery = defineService('art.Gallery', {
  find: unary('int32', Drawing),
  list: serverStreaming(Note, Shape),
});
