import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { rewrite } from './syntax.mjs';

/** Locals of generated source that never stand as a key. */
const LOCALS = `reader writer value items item object member merging wanted count endTag isNextSeen
  routed small isBlank initial Instance start error entries mapped`.split(/\s+/);

const SHORT_WORDS = new Map([
  ...LOCALS.map((name, index) => [name, 'etnroisaclufpdhmygbxwvk'[index]]),
  ['undefined', 'void 0'],
  ['true', '!0'],
  ['false', '!1'],
]);

const squeeze = (text) =>
  text
    .replace(/(?:\s|\\n)*([{}()[\];,=<>|&?:!*^])(?:\s|\\n)*/g, '$1')
    .replace(/(?:\s|\\n)+/g, ' ')
    .replaceAll(';}', '}')
    .replace(/(?<![.\w])\w+/g, (word) => SHORT_WORDS.get(word) ?? word);

const isSource = (token) =>
  ts.findAncestor(token, ts.isTemplateLiteral).parent.tag?.getText() === 'js';

/** No minifier touches a string, and the ES build only evaluates the generator's source. */
export function squeezeTemplates(folder) {
  for (const name of readdirSync(folder).filter((each) => each !== 'evaluate.js')) {
    rewrite(join(folder, name), (node) => {
      if (!ts.isTemplateLiteralToken(node) || !isSource(node)) return undefined;
      const text = node.getText();
      return text[0] + squeeze(node.rawText) + text.slice(1 + node.rawText.length);
    });
  }
}
