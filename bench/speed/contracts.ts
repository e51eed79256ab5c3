// The annotated twins of schema.proto.
import { enumOf, mapOf, ProtoContract, ProtoInclude, ProtoMember } from 'protocontract';

@ProtoContract()
export class User {
  @ProtoMember(1, 'int32') id = 0;
  @ProtoMember(2, 'string') name = '';
  @ProtoMember(3, 'string') email = '';
  @ProtoMember(4, 'bool') active = false;
}

export enum Quality {
  Unknown,
  Poor,
  Good,
}

@ProtoContract()
export class Position {
  @ProtoMember(1, 'double') latitude = 0;
  @ProtoMember(2, 'double') longitude = 0;
  @ProtoMember(3, 'float') altitude = 0;
}

@ProtoContract()
export class Sensor {
  @ProtoMember(1, 'uint64') serial = 0n;
  @ProtoMember(2, 'bool') calibrated = false;
  @ProtoMember(3, enumOf(Quality)) quality = Quality.Unknown;
  @ProtoMember(4, () => Position) position?: Position;
}

@ProtoContract()
export class Telemetry {
  @ProtoMember(1, 'int64') time = 0n;
  @ProtoMember(2, 'sint64') drift = 0n;
  @ProtoMember(3, 'float') temperature = 0;
  @ProtoMember(4, 'bool') alarm = false;
  @ProtoMember(5, () => Sensor) sensor?: Sensor;
}

@ProtoContract()
export class Line {
  @ProtoMember(1, 'int32') product = 0;
  @ProtoMember(2, 'double') price = 0;
  @ProtoMember(3, 'sint32') quantity = 0;
  @ProtoMember(4, 'float') discount = 0;
}

@ProtoContract()
export class Order {
  @ProtoMember(1, 'int32') id = 0;
  @ProtoMember(2, 'string') customer = '';
  @ProtoMember(3, 'int32') employee = 0;
  @ProtoMember(4, 'uint32') placed = 0;
  @ProtoMember(5, 'double') freight = 0;
  @ProtoMember(6, 'string') name = '';
  @ProtoMember(7, 'string') address = '';
  @ProtoMember(8, 'string') city = '';
  @ProtoMember(9, 'string') country = '';
  @ProtoMember(10, [Line]) lines: Line[] = [];
}

@ProtoContract()
export class OrderBook {
  @ProtoMember(1, [Order]) orders: Order[] = [];
}

@ProtoContract()
export class Series {
  @ProtoMember(1, ['sint32'], { isPacked: true }) values: number[] = [];
}

@ProtoContract()
export class Feature {
  @ProtoMember(1, 'uint32') id = 0;
  @ProtoMember(2, ['uint32'], { isPacked: true }) tags: number[] = [];
  @ProtoMember(3, ['uint32'], { isPacked: true }) geometry: number[] = [];
}

@ProtoContract()
export class Tile {
  @ProtoMember(1, [Feature]) features: Feature[] = [];
}

@ProtoContract()
export class Texts {
  @ProtoMember(1, ['string']) texts: string[] = [];
}

@ProtoContract()
export class Directory {
  @ProtoMember(1, mapOf('string', 'int32')) counts = new Map<string, number>();
  @ProtoMember(2, mapOf('int32', User)) users = new Map<number, User>();
}

@ProtoContract()
@ProtoInclude(1, () => Click)
@ProtoInclude(2, () => Purchase)
@ProtoInclude(3, () => Search)
@ProtoInclude(4, () => Scroll)
@ProtoInclude(5, () => Logout)
export abstract class Event {
  @ProtoMember(10, 'uint32') time = 0;
  @ProtoMember(11, 'int32') user = 0;
}

@ProtoContract()
export class Click extends Event {
  @ProtoMember(1, 'int32') x = 0;
  @ProtoMember(2, 'int32') y = 0;
}

@ProtoContract()
export class Purchase extends Event {
  @ProtoMember(1, 'string') sku = '';
  @ProtoMember(2, 'double') amount = 0;
}

@ProtoContract()
export class Search extends Event {
  @ProtoMember(1, 'string') query = '';
}

@ProtoContract()
export class Scroll extends Event {
  @ProtoMember(1, 'sint32') distance = 0;
}

@ProtoContract()
export class Logout extends Event {
  @ProtoMember(1, 'bool') expired = false;
}

@ProtoContract()
export class Journal {
  @ProtoMember(1, [Event]) events: Event[] = [];
}

@ProtoContract()
@ProtoInclude(1, () => Circle)
@ProtoInclude(2, () => Rectangle)
export abstract class Shape {
  @ProtoMember(10, 'int32') x = 0;
  @ProtoMember(11, 'int32') y = 0;
}

@ProtoContract()
export class Circle extends Shape {
  @ProtoMember(1, 'double') radius = 0;
}

@ProtoContract()
export class Rectangle extends Shape {
  @ProtoMember(1, 'int32') width = 0;
  @ProtoMember(2, 'int32') height = 0;
}

@ProtoContract()
export class Drawing {
  @ProtoMember(1, [Shape]) shapes: Shape[] = [];
}

@ProtoContract()
export class Samples {
  @ProtoMember(1, ['double'], { isPacked: true }) values: number[] = [];
}

@ProtoContract()
export class Readings {
  @ProtoMember(1, ['int64'], { isPacked: true }) times: bigint[] = [];
  @ProtoMember(2, ['uint64'], { isPacked: true }) counters: bigint[] = [];
}

@ProtoContract()
export class Track {
  @ProtoMember(1, ['sint64'], { isPacked: true }) steps: bigint[] = [];
}

@ProtoContract()
export class Point {
  @ProtoMember(1, 'sint32') x = 0;
  @ProtoMember(2, 'sint32') y = 0;
}

@ProtoContract()
export class Path {
  @ProtoMember(1, [Point]) points: Point[] = [];
}
