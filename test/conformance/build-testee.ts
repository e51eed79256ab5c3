import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { buf, bufGenerate, bundlePlugin } from '../support/buf';
import { ROOT } from '../support/root';
import { RUNNER_PACKAGE } from './runner';

/** The suite expects the depth limit of Google's libraries. */
const MAX_DEPTH = 100;

/** Has `protocontract compile` write model.ts for all the classes in a folder. */
function precompile(classes: string): void {
  const inputs = readdirSync(classes, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => join(classes, path));
  const options = ['--out', join(classes, 'model.ts'), '--max-depth', `${MAX_DEPTH}`];
  const args = ['--import', 'tsx', 'src/cli/main.ts', 'compile', ...inputs, ...options];
  execFileSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
}

/** Bundles two testees for the runner's schemas: one with generated classes, and one that loads them. */
export function buildTestees(folder: string, pluginOptions: string[], loadOptions: object) {
  const protos = join(folder, 'proto');
  cpSync(join(RUNNER_PACKAGE, 'include'), protos, { recursive: true });
  const modules = readdirSync(join(protos, 'google/protobuf')).map((name) => {
    const path = join(protos, 'google/protobuf', name);
    // buf knows released editions only, and this schema uses nothing that 2024 lacks.
    const text = readFileSync(path, 'utf8').replace('edition = "UNSTABLE"', 'edition = "2024"');
    writeFileSync(path, text);
    const packageName = /^package (.+);/m.exec(text)![1];
    return `'${packageName}': require('./classes/google/protobuf/${name.replace('.proto', '.ts')}')`;
  });

  const classes = join(folder, 'classes');
  const plugin = bundlePlugin(folder);
  bufGenerate(plugin, protos, classes, pluginOptions);
  // The testee talks to the runner through classes of the default options.
  bufGenerate(plugin, protos, join(folder, 'defaults'));
  cpSync(join(folder, 'defaults/conformance'), join(classes, 'conformance'), { recursive: true });
  precompile(classes);

  const set = join(folder, 'set.binpb');
  buf(['build', protos, '-o', set]);

  const bundle = (name: string, typeOf: string, model: string): string => {
    const outfile = join(folder, `${name}.cjs`);
    const contents = `require(${JSON.stringify(join(__dirname, 'testee.ts'))})
      .serve(require('./classes/conformance/conformance.ts'), ${typeOf}, ${model}, ${MAX_DEPTH});`;
    buildSync({
      stdin: { contents, resolveDir: folder },
      outfile,
      bundle: true,
      platform: 'node',
      target: 'node20',
      tsconfig: join(ROOT, 'tsconfig.json'),
    });
    return outfile;
  };
  const exported = `((packages) => (name) => packages[name.replace(/\\.\\w+$/, '')][name.split('.').pop()])({ ${modules} })`;
  const loaded = `require('protocontract/schema')
    .loadDescriptors(require('node:fs').readFileSync(${JSON.stringify(set)}), ${JSON.stringify(loadOptions)}).type`;
  return {
    generated: bundle('generated', exported, `require('./classes/model.ts').model`),
    loaded: bundle('loaded', loaded, 'undefined'),
  };
}
