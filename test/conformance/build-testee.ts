import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { bufGenerate, bundlePlugin } from '../support/buf';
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

/** Generates classes from the runner's schemas, and bundles them with the testee into one script. */
export function buildTestee(folder: string, pluginOptions: string[]): string {
  const protos = join(folder, 'proto');
  cpSync(join(RUNNER_PACKAGE, 'include'), protos, { recursive: true });
  const modules = readdirSync(join(protos, 'google/protobuf')).map((name) => {
    const path = join(protos, 'google/protobuf', name);
    // buf knows released editions only, and this schema uses nothing that 2024 lacks.
    const text = readFileSync(path, 'utf8').replace('edition = "UNSTABLE"', 'edition = "2024"');
    writeFileSync(path, text);
    const packageName = /^package (.+);/m.exec(text)![1];
    return `'${packageName}': require('./google/protobuf/${name.replace('.proto', '.ts')}')`;
  });

  const classes = join(folder, 'classes');
  bufGenerate(bundlePlugin(folder), protos, classes, pluginOptions);
  precompile(classes);

  const outfile = join(folder, 'testee.cjs');
  const contents = `require(${JSON.stringify(join(__dirname, 'testee.ts'))})
    .serve(require('./conformance/conformance.ts'), { ${modules.join(', ')} },
      require('./model.ts').model, ${MAX_DEPTH});`;
  buildSync({
    stdin: { contents, resolveDir: classes },
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    tsconfig: join(ROOT, 'tsconfig.json'),
  });
  return outfile;
}
