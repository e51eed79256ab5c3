import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { buf, builtCode, pathOf, unlessBuilt } from './workspace.mjs';

/** The TypeScript that the plugin writes for each of the schemas, which have a folder to themselves. */
export function generateClasses(schemaPaths, options = []) {
  const folder = dirname(schemaPaths[0]);
  const out = [folder, 'classes', ...options].join('-');
  const outputs = schemaPaths.map((path) => join(out, `${basename(path, '.proto')}.ts`));
  const local = [process.execPath, pathOf('../../dist/cjs/cli/plugin/main.js')];
  const inputs = [
    builtCode('core.js'),
    ...options,
    ...schemaPaths.map((path) => readFileSync(path)),
  ];
  const template = JSON.stringify({
    version: 'v2',
    plugins: [{ local, out, opt: ['syntax=decorators', 'import_extension=js', ...options] }],
  });
  unlessBuilt(outputs[0], inputs, () => buf('generate', folder, '--template', template));
  return outputs.map((path) => readFileSync(path, 'utf8'));
}

/** `source`, with the named members as `other` declares them. Both come from one schema. */
export function withMembersOf(other, source, names) {
  const [ours, theirs] = [source, other].map((text) => text.split(/(?=@ProtoMember)/));
  const isNamed = (member) => names.some((name) => new RegExp(`\\)\\s+${name}\\b`).test(member));
  return ours.map((member, index) => (isNamed(member) ? theirs[index] : member)).join('');
}
