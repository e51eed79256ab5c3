import { rmSync } from 'node:fs';
import { scratch } from './scratch';

export default function cleanUp(): void {
  if (process.env.KEEP_SCRATCH) console.log(`The scratch projects are in ${scratch()}`);
  else rmSync(scratch(), { recursive: true, force: true });
}
