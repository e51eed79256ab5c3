import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

export const docsPath = (name) => fileURLToPath(new URL(`../docs/${name}`, import.meta.url));

export const print = async (markdown) =>
  console.log(await format(markdown, { parser: 'markdown' }));

export const writeFormatted = async (path, text) =>
  writeFileSync(path, await format(text, { ...(await resolveConfig(path)), filepath: path }));

/** Replaces what a page of docs/ has between <!-- marker --> and <!-- /marker -->. */
export async function fillSection(page, marker, markdown) {
  const path = docsPath(page);
  const text = readFileSync(path, 'utf8');
  const section = new RegExp(`(?<=<!-- ${marker} -->)[^]*(?=<!-- /${marker} -->)`);
  if (!section.test(text)) throw new Error(`${page} has no section marked ${marker}.`);
  await writeFormatted(
    path,
    text.replace(section, () => `\n\n${markdown}\n\n`),
  );
}
