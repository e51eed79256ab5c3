// Rewrites vectors/ from the real protobuf-net: npm run vectors
import { writeFileSync } from 'node:fs';
import { KINDS_FILE, recordKinds } from './kinds';
import { startReference } from './reference';
import { recordVectors } from './vector-inputs';
import { saveVectors, vectorFiles } from './vectors';

async function main() {
  writeFileSync(KINDS_FILE, `${JSON.stringify(await recordKinds(), null, 2)}\n`);
  const current = startReference('3.4.40');
  const old = startReference('2.4.4');
  try {
    for (const file of vectorFiles) {
      const vectors = await recordVectors(file, current, old);
      saveVectors(file, vectors);
      console.log(`${file}: ${vectors.length} vectors`);
    }
  } finally {
    await Promise.all([current.stop(), old.stop()]);
  }
}

void main();
