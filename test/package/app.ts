import { join } from 'node:path';
import { EVERY_MODE, INFERRED } from './expected';
import { copyFixture, newFolder, run, writeJson } from './scratch';

export interface Dialect {
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
  useDefineForClassFields?: boolean;
}

const legacy = (emitDecoratorMetadata: boolean, useDefineForClassFields: boolean): Dialect => ({
  experimentalDecorators: true,
  emitDecoratorMetadata,
  useDefineForClassFields,
});

export const STANDARD: Dialect = {};
export const METADATA = legacy(true, false);

export const WITHOUT_METADATA: [string, Dialect][] = [
  ['standard decorators', STANDARD],
  ['legacy decorators, defined fields', legacy(false, true)],
  ['legacy decorators, assigned fields', legacy(false, false)],
];

export const DIALECTS: [string, Dialect][] = [
  ...WITHOUT_METADATA,
  ['legacy decorators, metadata, defined fields', legacy(true, true)],
  ['legacy decorators, metadata, assigned fields', METADATA],
];

export const ENTRIES = ['customer-first', 'order-first', 'inferred'];

/** A project with fixtures/app twice: as ES modules in esm/, and as CommonJS in cjs/. */
export function createApp(dialect: Dialect): string {
  const folder = newFolder();
  for (const [name, type] of Object.entries({ esm: 'module', cjs: 'commonjs' })) {
    copyFixture('app', join(folder, name));
    writeJson(join(folder, name, 'package.json'), { type });
  }
  // The type tests check the package's declarations.
  const options = { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true };
  writeJson(join(folder, 'tsconfig.json'), {
    compilerOptions: { ...options, types: [], ...dialect },
  });
  return folder;
}

/** Runs the entries, given the host's arguments for each, and checks what they print. */
export async function checkApp(
  folder: string,
  dialect: Dialect,
  argumentsFor: (entry: string) => string[],
  host = process.execPath,
): Promise<void> {
  const output = (entry: string) => run(folder, host, ...argumentsFor(entry));
  expect(JSON.parse(await output('customer-first'))).toEqual(EVERY_MODE);
  expect(JSON.parse(await output('order-first'))).toEqual(EVERY_MODE);
  const inferred = (await output('inferred')).trim();
  if (dialect.emitDecoratorMetadata) expect(inferred).toBe(INFERRED);
  else expect(inferred).toMatch(/Inferred\.text.*cannot be inferred.*@ProtoMember\(1, /);
}
