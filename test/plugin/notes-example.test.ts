import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buf } from '../support/buf';
import { ROOT } from '../support/root';
import { runExample } from '../support/run-example';
import { Workspace } from './workspace';

const example = join(ROOT, 'examples/notes');
const workspace = new Workspace();
afterAll(() => workspace.remove());

test('music.ts is what the plugin makes of music.proto (npm run notes:generate)', () => {
  const read = (folder: string) => readFileSync(join(folder, 'music.ts'), 'utf8');
  expect(read(example)).toBe(read(workspace.generate(example)));
});

test('the example writes a request and a response that buf reads', () => {
  const file = join(workspace.folder, 'request.bin');
  const output = runExample('notes/main.ts', file);
  const decode = (type: string, bytes: Uint8Array) =>
    JSON.parse(`${buf(['convert', example, '--type', `music.${type}`], bytes)}`);

  expect(output).toContain('Maria asks for 5 notes from SOL\n');
  expect(decode('ScaleRequest', readFileSync(file))).toEqual({
    singer: 'Maria',
    firstNote: 'SOL',
    noteCount: 5,
  });
  const response = Buffer.from(output.trim().split(' ').at(-1)!, 'hex');
  expect(decode('ScaleResponse', response)).toEqual({ notes: ['SOL', 'LA', 'TI', 'DO', 'RE'] });
});
