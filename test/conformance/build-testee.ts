import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { bufGenerate, bundlePlugin } from '../support/buf';
import { ROOT } from '../support/root';
import { RUNNER_PACKAGE } from './runner';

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

  const outfile = join(folder, 'testee.cjs');
  const contents = `require(${JSON.stringify(join(__dirname, 'testee.ts'))})
    .serve(require('./conformance/conformance.ts'), { ${modules.join(', ')} });`;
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
