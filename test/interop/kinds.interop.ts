import { readFileSync } from 'node:fs';
import { KINDS_FILE, recordKinds } from './kinds';

test('kinds.json is what protobuf-net writes (or: npm run vectors)', async () => {
  expect(JSON.parse(readFileSync(KINDS_FILE, 'utf8'))).toEqual(await recordKinds());
});
