import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { rewrite } from './syntax.mjs';

const squeeze = (text) =>
  text.replace(/(?:\s|\\n)*([{}()[\];,=<>|&?:!*^])(?:\s|\\n)*/g, '$1').replace(/\s+/g, ' ');

/** No minifier touches a string, and the ES build only evaluates the generator's source. */
export function squeezeTemplates(folder) {
  for (const name of readdirSync(folder).filter((each) => each !== 'evaluate.js')) {
    rewrite(join(folder, name), (node) => {
      if (!ts.isTemplateLiteralToken(node)) return undefined;
      const text = node.getText();
      return text[0] + squeeze(node.rawText) + text.slice(1 + node.rawText.length);
    });
  }
}
