// The source that gives a reader its object, with every member absent.
import { propertyOf } from '../../contracts/declarations.js';
import { isCollection, membersOf, type ClassPlan, type MemberPlan } from '../../plan/plan.js';
import { make } from '../../types/recipes.js';
import { absentValueSetter, construct, setMember, sharedAbsentValue } from '../instances.js';
import { initialValuesOf, isPure } from '../pure-constructors.js';
import { hasPlainName, unionOf } from './inline.js';
import { Code, js, property, type Fragment, type Refer } from './source.js';

function absentValue(refer: Refer, member: MemberPlan): Code {
  const shared = sharedAbsentValue(member);
  const { value } = member;
  if (!shared) {
    const container = isCollection(value) && value.container;
    return container === 'array'
      ? js`[]`
      : container === 'map'
        ? js`new Map()`
        : js`${refer(member.absent)}()`;
  }
  if (typeof shared.value === 'string') return js`${shared.value}`;
  if (typeof shared.value === 'bigint') return refer(shared.value);
  // What is left is a number, a boolean, null or undefined.
  return new Code(Object.is(shared.value, -0) ? '-0' : `${shared.value}`);
}

export function reset(refer: Refer, member: MemberPlan): Fragment {
  if (!member.absent) return false;
  const value = absentValue(refer, member);
  const target = hasPlainName(member) ? property(js`object`, member.key) : unionOf(member);
  if (target) return js`${target} = ${value};`;
  return js`${refer(setMember)}(${refer(member)}, object, ${value});`;
}

/** `create` leaves the object in `object`, which may hold one from the constructor already. */
export function creation(
  refer: Refer,
  plan: ClassPlan,
  sample = {},
): { declarations: Fragment; create: Code } {
  // The first case of a union stands for its property.
  const members = membersOf(plan).filter(
    (member, _, all) =>
      !unionOf(member) || all.find(({ union }) => union === member.union) === member,
  );
  const type = refer(plan.type);
  if (!isPure(plan)) {
    const instance = plan.options.skipConstructor
      ? js`Object.create(${type}.prototype)`
      : js`new ${type}()`;
    const resets = members.map((member) => reset(refer, member));
    return { declarations: false, create: js`object ??= ${instance};\n${resets}` };
  }
  // A constructor of our own stores each member once, in the order that the real one has.
  const order = [...Object.keys(sample), ...members.map(propertyOf)];
  const stores = [...members]
    .sort((a, b) => order.indexOf(propertyOf(a)) - order.indexOf(propertyOf(b)))
    .map((member) => {
      const target = property(js`this`, propertyOf(member) as string);
      if (member.absent) return js`${target} = ${absentValue(refer, member)};`;
      const initial = property(js`initial`, member.key as string);
      return js`if (${initial}) ${target} = ${initial}.value;`;
    });
  return {
    declarations: js`const initial = ${refer(initialValuesOf)}(${refer(plan)});
      const Instance = function () {
        ${stores}
      };
      Instance.prototype = ${type}.prototype;`,
    create: js`if (object === undefined && initial) {
        object = new Instance();
      } else {
        object ??= ${refer(construct)}(${refer(plan)});
        ${refer(make(absentValueSetter, plan))}(object);
      }`,
  };
}
