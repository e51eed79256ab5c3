import { ancestorsOf, unknownSubTypeOf, type Declaration } from '../contracts/declarations.js';
import { describe, nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import { DataFormat } from '../types/options.js';
import { isThunk } from '../types/source-text.js';
import type { SubTypePlan } from './plan.js';
import { checkFieldNumber, checkOptions, SUB_TYPE_RULES } from './validate.js';

/** The classes of a model, and the validated links between them. */
export class Hierarchy {
  private readonly subTypes = new WeakMap<Class, readonly SubTypePlan[]>();

  constructor(private readonly declarationOf: (type: Class) => Declaration) {}

  nameOf(type: Class): string {
    return this.declarationOf(type).options?.name ?? nameOf(type);
  }

  subTypesOf(base: Class): readonly SubTypePlan[] {
    return cached(this.subTypes, base, () => this.planSubTypes(base));
  }

  /** The class that the base names as its `unknownSubType`. */
  unknownSubTypeOf(base: Class): Class | undefined {
    const { options } = this.declarationOf(base);
    if (options?.unknownSubType === undefined) return undefined;
    const type = unknownSubTypeOf(options)!;
    const isChild = typeof type === 'function' && ancestorsOf(type)[0] === base;
    const own = isChild && this.declarationOf(type);
    const isLinked = this.subTypesOf(base).some((link) => link.type === type);
    if (!own || own.options?.isAbstract || own.members.length + own.subTypes.length || isLinked) {
      const name = this.nameOf(base);
      const expected = `a concrete class that extends ${name} directly, with no number, members or subtypes`;
      invalidModel(name, `expected unknownSubType to give ${expected}, got ${describe(type)}`);
    }
    return type;
  }

  /** The classes that are linked from the root of the hierarchy down to `type`. */
  chainOf(type: Class): Class[] {
    const [base, otherBase] = ancestorsOf(type).filter(
      (ancestor) =>
        this.subTypesOf(ancestor).some((link) => link.type === type) ||
        this.unknownSubTypeOf(ancestor) === type,
    );
    if (otherBase) {
      const bases = `${this.nameOf(base)} and ${this.nameOf(otherBase)}`;
      invalidModel(this.nameOf(type), `both ${bases} include it. Keep the link from the nearer`);
    }
    if (base) return [...this.chainOf(base), type];
    if (ancestorsOf(type).some((each) => this.declarationOf(each).replaced.includes(type))) {
      const cause = 'a later class of this name has taken its place, as when a module is reloaded';
      invalidModel(this.nameOf(type), `${cause}. Reload the page, or make the object again`);
    }
    return [type];
  }

  private planSubTypes(base: Class): SubTypePlan[] {
    const baseName = this.nameOf(base);
    const plans: SubTypePlan[] = [];
    for (const { number, type: declared, options } of this.declarationOf(base).subTypes) {
      const isLazy = typeof declared === 'function' && isThunk(declared);
      const type = (isLazy ? declared() : declared) as Class;
      const name = typeof type === 'function' ? this.nameOf(type) : describe(type);
      const subject = `the subtype ${name} of ${baseName}`;
      if (typeof type !== 'function' || !ancestorsOf(type).includes(base)) {
        invalidModel(subject, `it is not a subclass. Include a class that extends ${baseName}`);
      }
      checkFieldNumber(subject, number);
      checkOptions(subject, options, SUB_TYPE_RULES);
      if ([base, type].some((linked) => this.declarationOf(linked).options?.surrogate)) {
        invalidModel(subject, 'a class with a surrogate cannot be in a hierarchy. Remove either');
      }
      const group = options.dataFormat === DataFormat.Group;
      const twin = plans.find((link) => link.type === type);
      if (!twin) plans.push({ number, type, group });
      else if (twin.number !== number || twin.group !== group) {
        invalidModel(subject, `it is included twice, at ${twin.number} and ${number}. Keep one`);
      }
    }
    return plans.sort((a, b) => a.number - b.number);
  }
}
