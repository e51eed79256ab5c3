import type { ScalarPlan } from '../../plan/plan.js';
import { cached } from '../../types/cache.js';
import { jsonNamesOf, declaredValues, enumEntries } from '../enums.js';
import { pascalCase } from '../names.js';
import type { EnumDefinition, FileDefinition, TypeName } from './definitions.js';
import { refuse, type Scope } from './names.js';
import type { SchemaOptions } from './options.js';
import type { Places } from './places.js';
import type { Survey } from './survey.js';

type Value = [name: string, number: number];

interface DefinedEnum {
  readonly type: TypeName;
  readonly values: EnumDefinition['values'];
}

// At the start of a line of an enum, these words mean something else.
const STATEMENTS = ['option', 'reserved'];

/** The enums of one file. */
export class Enums {
  private readonly names = new Map<object, string>();
  private readonly defined = new Map<string, (DefinedEnum & { source: object })[]>();

  constructor(
    private readonly file: FileDefinition,
    private readonly survey: Survey,
    private readonly places: Places,
    private readonly options: SchemaOptions,
  ) {
    // A name that is given at one use of an enum serves the uses that give none.
    for (const { name, values } of survey.enums) {
      if (name && !this.names.has(values)) this.names.set(values, name);
    }
  }

  /** `subject` is the member that holds the enum, which names it if nothing else does. */
  define(plan: ScalarPlan, subject: string | undefined): DefinedEnum {
    const { values: source, name: given } = plan.enum!;
    if (subject && !this.names.has(source)) {
      this.names.set(source, pascalCase(subject.replace(/\W/g, '_')));
    }
    const name = given ?? this.names.get(source);
    if (!name) refuse('an enum', "it has no name. Give it one, as in enumOf(Color, 'Color')");
    const namesakes = cached(this.defined, name, () => []);
    // The object of `asName` is often written out again at each use.
    const isRepeated = (other: object): boolean =>
      plan.variant === 'asName' && `${enumEntries(other)}` === `${enumEntries(source)}`;
    const known = namesakes.find((each) => each.source === source || isRepeated(each.source));
    if (known) return known;
    const place = this.places.ofEnum(name);
    const defined =
      place.origin === undefined
        ? this.add(place.path, plan)
        : {
            type: this.file.importType(place.fullName, place.origin, plan),
            values: declaredValues(plan),
          };
    namesakes.push({ ...defined, source });
    return defined;
  }

  private add(wanted: readonly string[], plan: ScalarPlan): DefinedEnum {
    const subject = `the enum ${wanted.join('.')}`;
    const fix = 'Give it another as the second argument of enumOf';
    const path = this.file.freePath(wanted, subject, fix);
    const [name, fullName] = [path.at(-1)!, path.join('.')];
    const owner = this.file.containerAt(path.slice(0, -1), subject, fix);
    owner.scope.claim(name, subject, fix);
    const prefix = this.options.includeEnumNamePrefix ? `${name}_` : '';
    const values = declaredValues(plan).map(([key, number]): Value => [prefix + key, number]);
    const given = jsonNamesOf(plan.enum!.values);
    const jsonNames = new Map(
      enumEntries(plan.enum!.values).flatMap(([key], index) =>
        given?.has(key) ? [[values[index][0], given.get(key)!] as const] : [],
      ),
    );
    // The first value is the default, which has to be zero in proto3 and where a member reads that.
    const needsZero =
      this.file.syntax === 'proto3' || this.survey.readAsZero.has(plan.enum!.values);
    if (needsZero || values.length === 0) {
      values.sort((a, b) => +(a[1] !== 0) - +(b[1] !== 0));
      if (values[0]?.[1] !== 0) values.unshift([`${name}_UNSPECIFIED`, 0]);
    }
    this.claimValues(name, values, owner.scope);
    owner.enums.push({ name, values, jsonNames });
    owner.typeNames.add(name);
    return { type: { name: fullName, isLocal: true }, values };
  }

  private claimValues(enumName: string, values: readonly Value[], scope: Scope): void {
    const canPrefix = !this.options.includeEnumNamePrefix;
    const fix = canPrefix ? 'Rename it, or set includeEnumNamePrefix: true' : 'Rename it';
    const spellings = new Map<string, Value>();
    for (const [name, number] of values) {
      const subject = `the enum value ${enumName}.${name}`;
      if (STATEMENTS.includes(name)) refuse(subject, `${name} is a keyword. ${fix}`);
      scope.claim(name, subject, fix);
      const spelling = generatedSpelling(enumName, name);
      const twin = spellings.get(spelling);
      if (twin && twin[1] !== number && this.file.syntax !== 'proto2') {
        refuse(subject, `protoc cannot tell it from ${twin[0]}. Rename one of them`);
      }
      spellings.set(spelling, [name, number]);
    }
  }
}

/** protoc compares values as generators spell them: in Pascal case, without the enum's name. */
function generatedSpelling(enumName: string, valueName: string): string {
  const prefix = new RegExp(`^_*${[...enumName.replaceAll('_', '')].join('_*')}_*`, 'i');
  return pascalCase((valueName.replace(prefix, '') || valueName).toLowerCase());
}
