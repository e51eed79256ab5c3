// No minifier renames a property, so the ES build does it for those that only this package can see.
// A name is shortened everywhere or nowhere, and only if the checker accounts for every use of it.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { nodesIn, rewrite } from './syntax.mjs';

/**
 * Besides classes, these types never reach a user, a printed plan or the hash of a declaration,
 * and nothing lists their keys.
 */
const INTERNAL_TYPES = new Set(
  `ValueRules ScalarCodec BodyCodec TimeValue TimeRange Time CodecOptions Converted Coder Representation
  Decimal ClassCodec Root Field MemberReader Case Branch Search MapSupport Site Survey`.split(
    /\s+/,
  ),
);

/** The folders whose size matters. The others hand objects to libraries that call them by name. */
const SHORTENED = /\/src\/(compile|contracts|errors|framing|model|plan|precompiled|types|wire)\//;

/** Users commit printed modules, so these stay even if the generator stops using one. */
const PRINTED_NAMES =
  `bytes pos end view depthLeft reserve claim enter nextTag dataView plan read write
  readBody writeBody route mayHaveGuards askGuards standIns keep`.split(/\s+/);

const isShorthand = (node) =>
  ts.isShorthandPropertyAssignment(node) ||
  (ts.isBindingElement(node) &&
    ts.isObjectBindingPattern(node.parent) &&
    !node.propertyName &&
    !node.dotDotDotToken);

/** The commands run from the CommonJS build, so only what they print counts. */
const isInCommand = (node) => /\/src\/cli\/(?!.*\/src\/)/.test(node.getSourceFile().fileName);

const isInTest = (node) =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword;

function isPropertyName(node) {
  if (ts.isStringLiteral(node)) return isInTest(node.parent) && node.parent.left === node;
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (parent.propertyName === node) return ts.isBindingElement(parent);
  return (
    parent.name === node &&
    (isShorthand(parent) ||
      ts.isPropertyAccessExpression(parent) ||
      ts.isObjectLiteralElement(parent) ||
      ts.isClassElement(parent) ||
      ts.isTypeElement(parent) ||
      ts.isParameterPropertyDeclaration(parent, parent.parent))
  );
}

/** Where the property that a name stands for is declared. Empty if that is not known. */
function declarationsOf(name, checker) {
  const { parent } = name;
  if (ts.isParameter(parent)) return [parent];
  let owner;
  if (isInTest(parent)) owner = checker.getTypeAtLocation(parent.right);
  else if (ts.isBindingElement(parent)) owner = checker.getTypeAtLocation(parent.parent);
  else if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent))
    owner = checker.getContextualType(parent.parent);
  else return checker.getSymbolAtLocation(name)?.declarations ?? [];
  const types = owner?.isUnion() ? owner.types : [owner];
  return types.flatMap((type) => type?.getProperty(name.text)?.declarations ?? []);
}

function isInternal(declaration, publicText) {
  const owner = ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent;
  const { fileName, isDeclarationFile } = declaration.getSourceFile();
  if (!owner?.name || isDeclarationFile || !SHORTENED.test(fileName)) return false;
  if (ts.isInterfaceDeclaration(owner)) return INTERNAL_TYPES.has(owner.name.text);
  const isPublic = new RegExp(`\\bclass ${owner.name.text}\\b`).test(publicText);
  const isPrivate = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private;
  return ts.isClassDeclaration(owner) && (!isPublic || isPrivate);
}

/** The properties that are named in other ways: by a computed key, or in printed source. */
function otherNamesIn(node, checker) {
  const { parent } = node;
  const isKey =
    parent?.argumentExpression === node ||
    (parent && ts.isComputedPropertyName(parent)) ||
    (ts.isStringLiteral(node) && parent.name === node) ||
    (parent && isInTest(parent) && parent.left === node && !isPropertyName(node)) ||
    (parent?.arguments?.[1] === node &&
      /^(Object|Reflect)\.|Property$/.test(parent.expression.getText()));
  if (isKey && !isInCommand(node)) {
    if (ts.isStringLiteral(node)) return [node.text];
    const type = checker.getTypeAtLocation(node);
    const bound = checker.getBaseConstraintOfType(type) ?? type;
    return (bound.isUnion() ? bound.types : [bound]).map(({ value }) => value);
  }
  if (!ts.isTemplateLiteralToken(node) && !ts.isStringLiteral(node)) return [];
  if (parent.moduleSpecifier === node) return [];
  return node.text.match(/(?<=\.)\w+|(?<=(?:const|let) \{[^}]*)\w+/g) ?? [];
}

/** The short name for each long one. The most used get the shortest. */
function shortNamesOf(program, publicText) {
  const checker = program.getTypeChecker();
  const uses = new Map();
  const kept = new Set(PRINTED_NAMES);
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  for (const node of files.flatMap(nodesIn)) {
    for (const name of otherNamesIn(node, checker)) kept.add(name);
    if (!isPropertyName(node) || isInCommand(node) || kept.has(node.text)) continue;
    const declarations = declarationsOf(node, checker);
    if (declarations.length > 0 && declarations.every((each) => isInternal(each, publicText)))
      uses.set(node.text, (uses.get(node.text) ?? 0) + 1);
    else kept.add(node.text);
  }
  // The language itself calls these.
  const implicit = /^(next|return|throw|then|toString|valueOf|toJSON)$/;
  const letters = [...'etnroisaclufpdhmygbxwvkjqzETNROISACLUFPDHMYGBXWVKJQZ'];
  const free = [
    ...letters,
    ...letters.flatMap((first) => letters.map((last) => first + last)),
  ].filter((name) => !kept.has(name));
  const names = [...uses.keys()].filter((name) => !kept.has(name) && !implicit.test(name));
  names.sort((a, b) => uses.get(b) - uses.get(a));
  return new Map(names.map((name, index) => [name, free[index]]));
}

/** @param publicText Declares the classes of the public API. */
export function shortenNames(folder, program, publicText) {
  const shortNames = shortNamesOf(program, publicText);
  for (const path of readdirSync(folder, { recursive: true })) {
    if (!path.endsWith('.js')) continue;
    rewrite(join(folder, path), (node) => {
      const short = isPropertyName(node) ? shortNames.get(node.text) : undefined;
      if (!short) return undefined;
      if (ts.isStringLiteral(node)) return `'${short}'`;
      return isShorthand(node.parent) ? `${short}: ${node.text}` : short;
    });
  }
}
