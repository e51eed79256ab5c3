// A pick is a set of classes of our own that declare fewer members than the user's. So it is planned,
// compiled and precompiled like any other contract.
import {
  ancestorsOf,
  Declaration,
  propertyOf,
  unknownSubTypeOf,
  type Key,
  type MemberDeclaration,
} from '../../contracts/declarations.js';
import { madeClasses } from '../../contracts/registry.js';
import { describe, isPlainObject, nameOf } from '../../errors/describe.js';
import { invalidModel } from '../../errors/errors.js';
import { Fault } from '../../errors/fault.js';
import { memberHint } from '../../errors/suggest.js';
import { pickClasses, type DeclarationOf } from '../../model/picks.js';
import { inferType } from '../../plan/inference.js';
import { labelOf } from '../../plan/plan.js';
import { MAKE_IT_A_CONTRACT } from '../../plan/values.js';
import { cached } from '../../types/cache.js';
import { ProtoType, type Class, type TypeExpression } from '../../types/expressions.js';
import { isThunk } from '../../types/source-text.js';
import { planInitialValues, type Initialize } from './initial-values.js';

type Choices = Readonly<Record<Key, unknown>> & { readonly $subtypes?: readonly Class[] };

const REFUSE_WRITING = Symbol('refuse writing');

const parts = new WeakMap<object, Map<Class, Part>>();
const origins = new WeakMap<object, { readonly part: Part; readonly type: Class }>();
const initializers = new WeakMap<object, Initialize>();

const lineageOf = (type: Class): Class[] => [type, ...ancestorsOf(type)];
const resolved = (type: Class | (() => Class)): Class => (isThunk(type) ? type() : type) as Class;

class PickedValue {
  constructor() {
    initializers.get(new.target)!(this);
  }

  /** A value also belongs to each of the `$subtypes` that it was read with. */
  static [Symbol.hasInstance](value: unknown): boolean {
    if (Object.prototype.isPrototypeOf.call(this.prototype, value as object)) return true;
    const origin = origins.get((value as object | undefined)?.constructor as object);
    return (
      !!origin?.part.subPicks.includes(this) &&
      lineageOf(origin.type).includes(origins.get(this)!.type)
    );
  }

  [REFUSE_WRITING](): never {
    const reason =
      'it was read with pick(), and writing it would lose the rest. Read the whole type';
    throw new Fault('INVALID_VALUE', reason);
  }
}

/** One shape, applied to one class and its hierarchy. */
export class Part {
  private readonly classes = new Map<Class, Class>();
  readonly subPicks: readonly Class[];

  /** A shape that contains itself gives the same part again, and so a recursive type. */
  static of(type: Class, shape: unknown): Part {
    if (origins.has(type))
      invalidModel(nameOf(type), 'it is a pick already. Pick from the whole type');
    if (!isPlainObject(shape)) {
      invalidModel(
        nameOf(type),
        `expected a shape to pick, such as { id: true }, got ${describe(shape)}`,
      );
    }
    return cached(
      cached(parts, shape, () => new Map()),
      type,
      () => new Part(type, shape),
    );
  }

  private constructor(
    private readonly type: Class,
    private readonly shape: Choices,
  ) {
    const { $subtypes = [] } = shape;
    const isSubPick = (each: Class): boolean =>
      origins.has(each) && ancestorsOf(origins.get(each)!.type).includes(type);
    if (!Array.isArray($subtypes) || !$subtypes.every(isSubPick)) {
      invalidModel(
        nameOf(type),
        '$subtypes takes picks of its subclasses, as in [pick(Sub, { id: true })]',
      );
    }
    this.subPicks = $subtypes.flatMap((each) => [each, ...origins.get(each)!.part.subPicks]);
  }

  classFor(type: Class): Class {
    return cached(this.classes, type, () => {
      const [base] = ancestorsOf(type);
      const pickClass = class extends ((base
        ? this.classFor(base)
        : PickedValue) as typeof PickedValue) {};
      Object.defineProperty(pickClass, 'name', { value: `pick(${nameOf(type)})` });
      madeClasses.add(pickClass);
      origins.set(pickClass, { part: this, type });
      pickClasses.set(pickClass, (declarationOf) => this.declare(type, declarationOf));
      return pickClass;
    });
  }

  /** What the shapes say of a member that `owner` declares. */
  private choiceOf(owner: Class, key: Key): unknown {
    const subParts = this.subPicks
      .map((each) => origins.get(each)!.part)
      .filter(
        (part) => lineageOf(part.type).includes(owner) || ancestorsOf(owner).includes(part.type),
      );
    const choices = [this, ...subParts].map(({ shape }) => Object.hasOwn(shape, key) && shape[key]);
    const [first, second] = new Set(choices.filter(Boolean));
    if (!second || choices.includes(true)) return second ? true : first;
    return invalidModel(
      nameOf(owner) + labelOf(key),
      'two shapes pick from it. Give both the same',
    );
  }

  private declare(type: Class, declarationOf: DeclarationOf): Declaration {
    const whole = declarationOf(type);
    if (type === this.type) this.check(declarationOf);
    const pickedOf = (owner: Class): MemberDeclaration[] =>
      declarationOf(owner).members.filter((member) => this.choiceOf(owner, propertyOf(member)));
    const declaration = new Declaration();
    const pickClass = this.classFor(type);
    if (whole.options) {
      const members = lineageOf(type).reverse().flatMap(pickedOf);
      const { initialize, mayBeConstant } = planInitialValues(
        type,
        whole.options,
        members,
        pickClass,
      );
      initializers.set(pickClass, initialize);
      const other = unknownSubTypeOf(whole.options);
      declaration.options = {
        ...whole.options,
        name: whole.options.name ?? nameOf(type),
        extensible: false,
        skipConstructor: false,
        // A schema judges the whole value.
        validate: undefined,
        unknownSubType: other && (() => this.classFor(other)),
        pureConstructor: mayBeConstant,
      };
      declaration.callbacks.push({ phase: 'beforeSerialization', key: REFUSE_WRITING });
    }
    declaration.members.push(
      ...pickedOf(type).map((member) => this.cut(type, member, declarationOf)),
    );
    declaration.whole = whole;
    declaration.ignored.push(...whole.ignored);
    declaration.subTypes = whole.subTypes.map((link) => ({
      ...link,
      type: this.classFor(resolved(link.type)),
    }));
    return declaration;
  }

  private check(declarationOf: DeclarationOf): void {
    const subject = `pick(${nameOf(this.type)})`;
    const { options } = declarationOf(this.type);
    if (!options)
      invalidModel(subject, `it is not a contract. ${MAKE_IT_A_CONTRACT}`, 'NOT_A_CONTRACT');
    if (options.surrogate) invalidModel(subject, 'it has a surrogate, which needs the whole value');
    const family = [this.type];
    for (const type of family)
      family.push(...declarationOf(type).subTypes.map((link) => resolved(link.type)));
    const keys = family
      .flatMap(lineageOf)
      .flatMap((type) => declarationOf(type).members.map(propertyOf));
    const stray = Reflect.ownKeys(this.shape).find(
      (key) => key !== '$subtypes' && !keys.includes(key),
    );
    if (stray === undefined) return;
    const fix = memberHint(String(stray), [...new Set(keys)].map(String));
    invalidModel(subject, `there is no member ${describe(stray)}. ${fix}`);
  }

  /** The member with the picks of its messages in their place. */
  private cut(
    owner: Class,
    member: MemberDeclaration,
    declarationOf: DeclarationOf,
  ): MemberDeclaration {
    const { number, options, union } = member;
    const key = propertyOf(member);
    const refuse = (reason: string): never => invalidModel(nameOf(owner) + labelOf(key), reason);
    const isContract = (type: Class): boolean => !!declarationOf(type).options;
    const choice = this.choiceOf(owner, key);
    if (union !== undefined && choice !== true) {
      refuse(`a oneof is picked whole. Write ${String(key)}: true`);
    }
    const cutType = (type: unknown): TypeExpression => {
      if (Array.isArray(type)) return [cutType(type[0])];
      if (typeof type === 'function') {
        if (isContract(type as Class))
          return Part.of(type as Class, choice).classFor(type as Class);
        if (isThunk(type)) return cutType(type());
      } else if (type instanceof ProtoType) {
        const { shape } = type;
        if (shape.kind === 'set') return new ProtoType({ ...shape, item: cutType(shape.item) });
        if (shape.kind === 'map') return new ProtoType({ ...shape, value: cutType(shape.value) });
      }
      return refuse(`it has no members to pick. Write ${String(key)}: true`);
    };
    const type = member.type ?? inferType(owner, key, number, isContract, refuse);
    return {
      number,
      key: member.key,
      union,
      options,
      type: choice === true ? type : cutType(type),
    };
  }
}
