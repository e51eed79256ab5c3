import { partsOf, type ScalarPlan, type ValuePlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import { ownLevel } from '../model.js';
import type { EnumDefinition, FileDefinition } from './definitions.js';
import { pascalCase, refuse } from './names.js';
import type { SchemaOptions } from './options.js';

type EnumPlan = NonNullable<ScalarPlan['enum']>;

// At the start of a line of an enum, these words mean something else.
const STATEMENTS = ['option', 'reserved'];

/** The enums of one file. */
export class Enums {
  private readonly names = new Map<object, string>();
  private readonly defined = new Map<string, { values: object; definition: EnumDefinition }>();

  constructor(
    private readonly file: FileDefinition,
    private readonly options: SchemaOptions,
  ) {}

  /** A name that is given at one use of an enum serves the uses that give none. */
  learnNames(planner: Planner, root: ValuePlan): void {
    const visit = (value: ValuePlan): void => {
      const { name, values } = (value.kind === 'scalar' && value.enum) || {};
      if (name && values && !this.names.has(values)) this.names.set(values, name);
      partsOf(value).forEach(visit);
    };
    visit(root);
    for (const type of planner.classesIn(root)) {
      for (const member of ownLevel(planner, type).members) visit(member.value);
    }
  }

  /** `subject` is the member that holds the enum, which names it if nothing else does. */
  define({ values, name: given }: EnumPlan, subject: string | undefined): EnumDefinition {
    if (subject && !this.names.has(values)) {
      this.names.set(values, pascalCase(subject.replace(/\W/g, '_')));
    }
    const name = given ?? this.names.get(values);
    if (!name) refuse('an enum', "it has no name. Give it one, as in enumOf(Color, 'Color')");
    const known = this.defined.get(name);
    if (known?.values === values) return known.definition;
    const fix = 'Give it another as the second argument of enumOf';
    this.file.scope.claim(name, `the enum ${name}`, fix);
    const definition = { name, values: this.valuesOf(name, values) };
    this.defined.set(name, { values, definition });
    this.file.enums.push(definition);
    return definition;
  }

  private valuesOf(enumName: string, source: object): EnumDefinition['values'] {
    const prefix = this.options.includeEnumNamePrefix ? `${enumName}_` : '';
    const values = Object.entries(source)
      .filter(([, number]) => typeof number === 'number')
      .map(([name, number]): [string, number] => [prefix + name, number | 0]);
    // The first value is the default, and an absent member reads as zero.
    values.sort((a, b) => +(a[1] !== 0) - +(b[1] !== 0));
    if (values[0]?.[1] !== 0) values.unshift([`${enumName}_UNSPECIFIED`, 0]);
    const fix = prefix ? 'Rename it' : 'Rename it, or set includeEnumNamePrefix: true';
    const spellings = new Map<string, [string, number]>();
    for (const [name, number] of values) {
      const subject = `the enum value ${enumName}.${name}`;
      if (STATEMENTS.includes(name)) refuse(subject, `${name} is a keyword. ${fix}`);
      this.file.scope.claim(name, subject, fix);
      const spelling = generatedSpelling(enumName, name);
      const twin = spellings.get(spelling);
      if (twin && twin[1] !== number && this.options.syntax !== 'proto2') {
        refuse(subject, `protoc cannot tell it from ${twin[0]}. Rename one of them`);
      }
      spellings.set(spelling, [name, number]);
    }
    return values;
  }
}

/** protoc compares values as generators spell them: in Pascal case, without the enum's name. */
function generatedSpelling(enumName: string, valueName: string): string {
  const prefix = new RegExp(`^_*${[...enumName.replaceAll('_', '')].join('_*')}_*`, 'i');
  return pascalCase((valueName.replace(prefix, '') || valueName).toLowerCase());
}
