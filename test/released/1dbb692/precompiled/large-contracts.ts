import {
  asName,
  asString,
  enumOf,
  mapOf,
  objectOf,
  ProtoAfterDeserialization,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  ProtoSubType,
  recordOf,
  setOf,
  surrogate,
} from 'protocontract';
import { defineService, serverStreaming, unary } from 'protocontract/service';

export enum Mood {
  Calm = 0,
  Glad = 1,
}

@ProtoContract()
@ProtoInclude(10, () => Circle)
export class Shape {
  @ProtoMember(1, 'int32') id = 0;
}

@ProtoContract()
export class Circle extends Shape {
  @ProtoMember(1, 'double') radius = 0;
}

@ProtoContract()
@ProtoSubType(11)
export class Ring extends Circle {
  @ProtoMember(1, 'float') hole = 0;
}

@ProtoContract({ extensible: true })
export class Note {
  @ProtoMember(1, 'string') text?: string;
  @ProtoMember(2, 'int32') stars = 0;
  starsSpecified = false;
  reads = 0;

  @ProtoAfterDeserialization()
  count() {
    this.reads++;
  }
}

const link = surrogate('string', {
  toWire: (value: URL) => value.href,
  fromWire: (text) => new URL(text),
});

@ProtoContract()
export class Drawing {
  @ProtoMember(1, [Shape]) shapes: Shape[] = [];
  @ProtoMember(2, mapOf('int32', Note)) notes = new Map<number, Note>();
  @ProtoMember(3, recordOf('int64')) counts: Record<string, bigint> = {};
  @ProtoMember(4, setOf('string')) tags = new Set<string>();
  @ProtoMember(5, enumOf(Mood)) mood = Mood.Calm;
  @ProtoMember(6, asName({ Calm: 0, Glad: 1 })) moodName: keyof typeof Mood = 'Calm';
  @ProtoMember(7, asString('int64')) serial = '0';
  @ProtoMember(8, Float32Array) weights = new Float32Array();
  @ProtoMember(9, link) source?: URL;
  @ProtoMember(10, objectOf({ 20: Note })) extra?: unknown;
  @ProtoMember(11, 'string', { oneof: 'owner' }) person?: string;
  @ProtoMember(12, 'int32', { oneof: 'owner' }) team?: number;
  @ProtoMember(13, 'datetime') drawn?: Date;
  @ProtoMember(14, 'guid') key?: string;
  @ProtoMember(15, 'decimal') price?: string;
  @ProtoMember(16, 'bytes') thumbnail?: Uint8Array;
  @ProtoMember(17, ['sint64'], { isPacked: true }) steps: bigint[] = [];
  @ProtoMember(18, Note) title?: Note;
}

export const Shapes = [Shape] as const;

export const Gallery = defineService('art.Gallery', {
  find: unary('int32', Drawing),
  list: serverStreaming(Note, Shape),
});
