import { spaced } from '../../schema/lines.js';
import { harmless, printNotes } from './comments.js';
import type {
  ClassDescription,
  Declaration,
  Reference,
} from '../../schema/translate/description.js';
import { printClass, printDefinition } from './print-class.js';
import { printExtension, printService } from './print-constants.js';
import { printEnum } from './print-enum.js';
import { keyOf } from './references.js';
import type { Scope } from './scope.js';

export function printModule(scope: Scope): string {
  const { banner, notes, declarations } = scope.module;
  const all = <Kind extends Declaration['kind']>(kind: Kind) =>
    declarations.filter((each): each is Declaration & { kind: Kind } => each.kind === kind);
  // Imports are known only once everything that uses them has been printed.
  const body = spaced([
    ...all('enum').map((each) => printEnum(each, scope)),
    ...printClasses(inDeclarationOrder(all('class')), scope),
    ...all('extension').map((each) => printExtension(each, scope)),
    ...all('service').map((each) => printService(each, scope)),
    scope.exportLines(),
  ]);
  const lines = spaced([
    [`// ${harmless(banner)}`],
    // A target that has no bigint literals does not declare the function either.
    scope.callsBigInt && scope.language === 'ts' ? ['/// <reference lib="es2020.bigint" />'] : [],
    printNotes(notes),
    scope.importLines(),
    scope.helperLines(),
    body.length > 0 ? body : ['export {};'],
  ]);
  return `${lines.join('\n')}\n`;
}

function printClasses(classes: readonly ClassDescription[], scope: Scope): string[][] {
  if (scope.hasDecorators || scope.language === 'd.ts')
    return classes.map((each) => printClass(each, scope));
  const isBase = ({ includes }: ClassDescription): boolean => includes.length > 0;
  return [
    ...classes.flatMap((each) => [
      printClass(each, scope),
      isBase(each) ? [] : printDefinition(each, scope),
    ]),
    // `addSubType` takes the subclass itself, so a base is defined after those below it.
    ...classes
      .filter(isBase)
      .reverse()
      .map((each) => printDefinition(each, scope)),
  ];
}

/** As they were given, but each class after its base and, short of a cycle, after those it holds. */
function inDeclarationOrder(classes: readonly ClassDescription[]): ClassDescription[] {
  const ordered: ClassDescription[] = [];
  const waiting = new Map(classes.map((each) => [keyOf(each), each]));
  const visit = (reference: Reference): void => {
    const description = waiting.get(keyOf(reference));
    if (!description) return;
    waiting.delete(keyOf(reference));
    if (description.base) visit(description.base);
    for (const { type } of description.members) {
      // A subclass could come before a base that is still being visited.
      if (type.kind === 'class' && !waiting.get(keyOf(type.target))?.base) visit(type.target);
    }
    ordered.push(description);
  };
  classes.forEach(visit);
  return ordered;
}
