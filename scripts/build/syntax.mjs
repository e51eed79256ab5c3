import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

/** The node and all below it, in the order of the source. */
export function nodesIn(root) {
  const nodes = [];
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit));
  visit(root);
  return nodes;
}

/** Replaces each token of a file for which `replace` gives a text. Comments stay. */
export function rewrite(path, replace) {
  let source = readFileSync(path, 'utf8');
  const file = ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true);
  for (const node of nodesIn(file).reverse()) {
    const text = replace(node);
    if (text !== undefined)
      source = source.slice(0, node.getStart()) + text + source.slice(node.end);
  }
  writeFileSync(path, source);
}
