import { propertyOf } from '../contracts/declarations.js';
import { BOXED_NUMBER, ENTRY, sizeOf, sizeOfObject, SLOT } from '../wire/sizes.js';
import { membersOf, type ClassPlan, type ListPlan, type MapPlan, type ValuePlan } from './plan.js';

// How many of a constructor's objects are looked at. It may refer to a whole application.
const MOST_OBJECTS = 1000;

/** What a value needs besides its slot, and besides what its codec counts. */
export function sizeOfBox(value: ValuePlan): number {
  if (value.kind === 'wrapper') return sizeOfBox(value.inner);
  if (value.kind === 'boxed') return BOXED_NUMBER;
  const isNumber = 'codec' in value && typeof value.codec.zero === 'number';
  return isNumber && !/^(s?int32|sfixed32)$/.test(value.codec.protoType) ? BOXED_NUMBER : 0;
}

/** What each item or entry needs, apart from an array's slot and the values themselves. */
export function sizeOfEntry(plan: ListPlan | MapPlan): number {
  if (plan.kind === 'map') {
    return ENTRY[plan.container] + sizeOfBox(plan.key) + sizeOfBox(plan.value);
  }
  if (plan.container === 'set') return ENTRY.set + sizeOfBox(plan.item);
  return 'codec' in plan.item ? 0 : sizeOfBox(plan.item);
}

/** The memory that one instance of a class takes before any field is read. */
export class Footprint {
  bytes = 0;
  private isKnown = false;
  /** What the first instance reached. Whatever the second reaches too is shared, and is free. */
  private reached: WeakSet<object> | undefined;

  constructor(private readonly plan: ClassPlan) {}

  /** Looks at an instance that comes straight from the constructor. True once it has seen enough. */
  learn(instance: object): boolean {
    if (this.isKnown) return true;
    const members = membersOf(this.plan);
    const own = Reflect.ownKeys(instance);
    const added = new Set(members.map(propertyOf).filter((key) => !Object.hasOwn(instance, key)))
      .size;
    // Properties beyond the constructor's may go to a second store, which has a header and spare slots.
    this.bytes = sizeOfObject(own.length + added) + (added > 0 ? 4 * SLOT : 0);
    for (const { value, absent } of members) this.bytes += sizeOfBox(value) + sizeOf(absent?.());
    this.bytes += new Set(members.flatMap(({ union }) => union ?? [])).size * sizeOfObject(2);

    const replaced = new Set(members.filter(({ absent }) => absent).map(propertyOf));
    const kept = own.filter((key) => !replaced.has(key));
    const isSecond = !!this.reached;
    const made = weigh(valuesOf(instance, kept), (this.reached ??= new WeakSet()).add(instance));
    if (isSecond) this.bytes += made;
    return (this.isKnown = isSecond || made === 0);
  }
}

/** No getter runs. */
const valuesOf = (object: object, keys: readonly PropertyKey[]): unknown[] =>
  keys.map((key) => Object.getOwnPropertyDescriptor(object, key)?.value);

/** The size of the objects that the values reach, apart from those in `reached`, which they join. */
function weigh(values: unknown[], reached: WeakSet<object>): number {
  let [bytes, count] = [0, 0];
  // An array's iterator also visits what is added on the way.
  for (const value of values as object[]) {
    if (Object(value) !== value || reached.has(value)) continue;
    if (count++ === MOST_OBJECTS) break;
    reached.add(value);
    bytes += sizeOf(value);
    if (typeof value === 'function' || ArrayBuffer.isView(value)) continue;
    const keys = Reflect.ownKeys(value).slice(0, MOST_OBJECTS);
    values.push(...valuesOf(value, keys));
  }
  return bytes;
}
