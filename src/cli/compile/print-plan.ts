import { plainMember, type ClassPlan, type MemberPlan } from '../../plan/plan.js';
import { bracketed } from './layout.js';
import { nameOfPlan, type ValuePrinter } from './print-value.js';

/** The parts that only schemas, JSON and the planner read. */
const UNUSED_OF_MEMBERS = new Set('name options defaultValue isRequired'.split(' '));
const CONTRACT_OPTIONS = ['skipConstructor', 'ignoreUnknownSubTypes', 'isAbstract'];

const isEmpty = (part: unknown): boolean =>
  !part || (typeof part === 'object' && Object.keys(part).length === 0);

/** Writes the `ShortPlan` that `expandPlan` makes this plan of. */
export function printPlan(printer: ValuePrinter, plan: ClassPlan): string {
  const withList = (parts: object, name: string, items: string[]): string => {
    const given = Object.entries(parts).filter(([, part]) => !isEmpty(part));
    const list = `${name}: ${bracketed('[', items, ']')}`;
    return bracketed('{', [...printer.properties(given), list], '}');
  };
  const levels = plan.levels.map(({ members, dialect, ...level }) =>
    withList(
      { ...level, dialect: dialect !== 'protobuf-net' && dialect },
      'members',
      members.map((member) => printMember(printer, member)),
    ),
  );
  const options = Object.entries(plan.options).filter(
    ([name, value]) => CONTRACT_OPTIONS.includes(name) && value,
  );
  const parts = {
    ...plan,
    type: undefined,
    name: plan.name !== plan.levels.at(-1)!.name && plan.name,
    fullName: undefined,
    levels: undefined,
    options: Object.fromEntries(options),
  };
  return withList(parts, 'levels', levels);
}

function printMember(printer: ValuePrinter, member: MemberPlan): string {
  const { number, key, value } = member;
  const plain: Record<string, unknown> = { ...plainMember(number, key, value), value: undefined };
  const own = Object.entries(member).filter(
    ([name, part]) =>
      !UNUSED_OF_MEMBERS.has(name) && (part || undefined) !== (plain[name] || undefined),
  );
  const traits = printer.sharing(`${nameOfPlan(value)}Member`, () =>
    bracketed('{', printer.properties(own), '}'),
  );
  return `[${number}, ${printer.print(key)}, ${traits}]`;
}
