// How the composed reader gets an object with every member absent. A closure serves every class, so
// each property that it stores costs a search, which the class's own constructor does not need.
import { ancestorsOf, propertyOf } from '../../contracts/declarations.js';
import { hasSlowConstructor } from '../../contracts/registry.js';
import { defineOwn, type Properties } from '../../plan/access.js';
import { membersOf, type ClassPlan } from '../../plan/plan.js';
import { constant } from '../../types/codec.js';
import { absentValueSetter, construct } from '../instances.js';
import { initialValuesOf, isPure } from '../pure-constructors.js';

export function creator(plan: ClassPlan): () => object {
  const initial = isPure(plan) && initialValuesOf(plan);
  if (initial && [plan.type, ...ancestorsOf(plan.type)].some(hasSlowConstructor)) {
    return imitator(plan, initial);
  }
  const second = initial && (construct(plan) as Properties);
  const needsReset = membersOf(plan).filter((member) => {
    const key = propertyOf(member);
    if (!second || !member.absent || !Object.hasOwn(initial, key)) return true;
    const [value, absent] = [initial[key].value as unknown, member.absent()];
    if (Object(absent) !== absent) return !Object.is(value, absent);
    return value === second[key] || !isEmptyLike(value, absent as object);
  });
  const reset = absentValueSetter(plan, needsReset);
  return () => {
    const owner = construct(plan);
    reset(owner);
    return owner;
  };
}

/** Whether both are empty arrays, Maps or Sets. */
function isEmptyLike(value: unknown, absent: object): boolean {
  const { constructor, length, size } = Object(value) as unknown[] & Set<unknown>;
  return constructor === absent.constructor && (Array.isArray(value) ? length : size) === 0;
}

/** Stores each member once, and does without the constructor. */
function imitator(plan: ClassPlan, initial: PropertyDescriptorMap): () => object {
  const members = new Map(membersOf(plan).map((member) => [propertyOf(member), member]));
  const keys = [...new Set([...Object.keys(initial), ...members.keys()])].filter(
    (key) => members.get(key)!.absent ?? Object.hasOwn(initial, key),
  );
  const makers = keys.map((key) => members.get(key)!.absent ?? constant(initial[key].value));
  const values = makers.map((make) => make());
  const Instance = function () {} as unknown as new () => Properties;
  Instance.prototype = plan.type.prototype;
  // V8 turns an object that gains many computed keys into a slow table, unless the shape exists.
  const shape = new Instance();
  keys.forEach((key, index) => defineOwn(shape, key, values[index]));
  // It is kept, and its shape with it.
  values.push(shape);
  return () => {
    const owner = new Instance();
    for (let index = 0; index < keys.length; index++) {
      const value = values[index];
      owner[keys[index]] = typeof value === 'object' ? makers[index]() : value;
    }
    return owner;
  };
}

const shapes = new WeakMap<ClassPlan, object>();

/**
 * V8 turns an object that gains more than twelve computed keys into a table, which takes six times
 * the memory, unless another object has that shape already.
 */
export function keepShape(plan: ClassPlan, sample: object): void {
  const added = membersOf(plan).filter((each) => each.absent && !(propertyOf(each) in sample));
  if (added.length <= 12 || !Object.isExtensible(sample)) return;
  const shape = construct(plan);
  for (const member of added) defineOwn(shape, propertyOf(member), member.absent!());
  shapes.set(plan, shape);
}
