import { composeRoot } from '../../compile/composed/values.js';
import type { CodecOf } from '../../compile/context.js';
import { generateReader } from '../../compile/generator/class-reader.js';
import { generateWriter } from '../../compile/generator/class-writer.js';
import { Code, type Generate } from '../../compile/generator/source.js';
import { sampler } from '../../compile/instances.js';
import { hierarchyReader, isInHierarchy } from '../../compile/subtypes.js';
import { unknownFieldsKey } from '../../compile/unknown-fields.js';
import { ancestorsOf, type Declaration } from '../../contracts/declarations.js';
import { quote } from '../../errors/describe.js';
import type { Snapshot } from '../../model/snapshot.js';
import { withGuardsOf } from '../../plan/guards.js';
import {
  membersOf,
  partsOf,
  subClassesOf,
  type ClassPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { guardsIn } from '../../precompiled/linker.js';
import { survey, type Survey } from '../../precompiled/survey.js';
import { cached } from '../../types/cache.js';
import type { Class } from '../../types/expressions.js';
import { mentions } from '../../types/source-text.js';
import { Identifiers } from './identifiers.js';
import { printPlan } from './print-plan.js';
import { cannotCompile, ValuePrinter, type ModuleScope } from './print-value.js';

export interface UnitContext {
  readonly module: ModuleScope;
  readonly snapshot: Snapshot;
  declarationOf(this: void, type: Class): Declaration;
  /** The name of the function for a plan, which is then printed too. */
  unitOf(plan: ClassPlan): string;
}

/** A value that a function can get at, with a name for it. */
type Places = Map<unknown, readonly [source: string, name: string]>;

const lowerFirst = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);

/** The plan of any other value is a constant of the module. */
const holdsClass = (value: ValuePlan): boolean =>
  value.kind === 'message' || value.kind === 'surrogate' || partsOf(value).some(holdsClass);

/** For a class of which there is no instance to ask. */
const namesGuard = (plan: ClassPlan): boolean =>
  mentions(
    [plan.type, ...ancestorsOf(plan.type)],
    membersOf(plan).flatMap((member) => [member.specifiedKey, member.shouldSerializeKey]),
  );

/** The parts of a plan, from the expression that gives the plan. */
function placesIn(plan: ClassPlan, path: string): Places {
  const places: Places = new Map([[plan, [path, 'classPlan']]]);
  for (const [phase, callback] of Object.entries(plan.callbacks)) {
    places.set(callback, [`${path}.callbacks.${phase}`, phase]);
  }
  plan.levels.forEach((level, depth) => {
    const levelPath = `${path}.levels[${depth}]`;
    places.set(level, [levelPath, `${lowerFirst(level.name)}Level`]);
    level.members.forEach((member, index) => {
      const memberPath = `${levelPath}.members[${index}]`;
      const name = String(member.key).replace(/\W/g, '');
      places.set(member, [memberPath, `${name}Member`]);
      if (holdsClass(member.value))
        places.set(member.value, [`${memberPath}.value`, `${name}Plan`]);
      places.set(member.absent, [`${memberPath}.absent`, `${name}Absent`]);
    });
  });
  return places;
}

/** Prints the function of a module for one class, or for one other type at the root. */
export class UnitPrinter {
  private readonly identifiers: Identifiers;
  private readonly survey: Survey;
  private readonly reachedNames = new Map<unknown, string>();
  private readonly codecOf: CodecOf;
  private readonly needed = new Set<ClassPlan>();

  constructor(
    private readonly context: UnitContext,
    private readonly type: unknown,
    private readonly subject: string,
    private readonly isClass: boolean,
  ) {
    this.identifiers = new Identifiers(context.module.identifiers);
    this.survey = survey(type, isClass, context.declarationOf);
    this.codecOf = context.snapshot.compiler.codecOf;
  }

  printClass(name: string, plan: ClassPlan): string {
    const { planner } = this.context.snapshot;
    for (const member of membersOf(plan)) this.need(member.value);
    for (const type of plan.levels.flatMap(subClassesOf)) this.needed.add(planner.planClass(type));
    this.needed.add(planner.planClass(plan.levels[0].type, plan.level));
    this.needed.delete(plan);

    const codec = this.codecOf(plan.type, plan.level);
    const sample = plan.options.isAbstract ? plan.type.prototype : sampler(plan)();
    if (sample === plan.type.prototype && !plan.options.isAbstract && namesGuard(plan)) {
      cannotCompile(
        plan.name,
        'its constructor throws here, so its guards cannot be seen. Let it run with no arguments in Node',
      );
    }
    const guarded = withGuardsOf(plan, sample);
    const writerPlaces = placesIn(plan, 'codec.plan').set(codec, ['codec', '']);
    return this.unit(name, [
      `plan: ${printPlan(this.printer(), plan)},`,
      isInHierarchy(plan) ? `${this.printer().print(hierarchyReader)},` : '',
      guardsIn(guarded) && `guards: ${quote(guardsIn(guarded))},`,
      `writer(codec, codecOf) {\n${this.body(generateWriter(codec, this.codecOf), writerPlaces)}\n},`,
      `reader(plan, codecOf) {\n${this.body(generateReader(guarded, this.codecOf, sample), placesIn(guarded, 'plan'))}\n},`,
    ]);
  }

  printRoot(name: string): string {
    const { snapshot } = this.context;
    const { plan } = snapshot.rootOf(this.type);
    this.need(plan);
    const body = this.printer().call(
      composeRoot,
      plan,
      snapshot.planner.options.dialect,
      this.codecOf,
    );
    return this.unit(name, [`name: ${quote(this.subject)},`, `body: (codecOf) => ${body},`]);
  }

  private need(value: ValuePlan): void {
    if (value.kind === 'message')
      this.needed.add(this.context.snapshot.planner.planClass(value.type, value.level));
    partsOf(value).forEach((part) => this.need(part));
  }

  private unit(name: string, properties: readonly string[]): string {
    const uses = [...this.needed].map(
      (plan) => `use(${this.printer().print(plan.type)}, ${this.context.unitOf(plan)});`,
    );
    const names = this.survey.reached.map((value) => this.reachedNames.get(value) ?? '');
    while (names.at(-1) === '') names.pop();
    const check = `declared(${quote(this.survey.hash)}${this.isClass ? '' : ', false'});`;
    return [
      `function ${name}(declared, use) {`,
      names.length > 0 ? `const [${names.join(', ')}] = ${check}` : check,
      ...uses,
      'return {',
      ...properties,
      '};',
      '}',
    ].join('\n');
  }

  private printer(places: Places = new Map()): ValuePrinter {
    return new ValuePrinter(this.context.module, this.subject, (value) => {
      if (value === this.codecOf) return 'codecOf';
      if (!this.survey.reached.includes(value)) return places.get(value)?.[0];
      const wish = this.wishFor(value as object);
      return cached(this.reachedNames, value, () => this.identifiers.claim(wish));
    });
  }

  /** A name for a value that the survey has reached. */
  private wishFor(value: object | symbol): string {
    if (typeof value === 'symbol') return 'symbol';
    if ('~standard' in value) return 'schema';
    if (typeof value !== 'function') return 'toWire' in value ? 'conversion' : 'access';
    return this.context.snapshot.planner.hierarchy.nameOf(value as Class);
  }

  /** The generator's statements, after a constant for each value that they refer to. */
  private body(generate: Generate, places: Places): string {
    const printer = this.printer(places);
    const spell = (value: unknown): readonly [source: string, name: string] => {
      const place = places.get(value);
      if (place) return place;
      const level = [...this.survey.reached].find(
        (each) => typeof each === 'function' && unknownFieldsKey(each as Class) === value,
      );
      if (level) return [printer.call(unknownFieldsKey, level), 'unknownFields'];
      const { plan } = value as { plan?: ClassPlan };
      if (plan)
        return [printer.call(this.codecOf, plan.type, plan.level), `${lowerFirst(plan.name)}Codec`];
      const source = printer.print(value);
      return [
        source,
        `${/^[a-z]+/i.exec(source)?.[0].replace(/^compose(.)/, (_, first: string) => first.toLowerCase()) ?? 'group'}1`,
      ];
    };
    const constants: string[] = [];
    const names = new Map<unknown, Code>();
    const { text } = generate((value) =>
      cached(names, value, () => {
        const [source, wish] = spell(value);
        if (/^[\p{ID_Continue}$]+$/u.test(source)) return new Code(source);
        const name = this.identifiers.claim(wish);
        constants.push(`const ${name} = ${source};`);
        return new Code(name);
      }),
    );
    return [...constants, text].join('\n');
  }
}
