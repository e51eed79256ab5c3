import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Outcome } from './reference';

/** What protobuf-net made of an input. */
export interface Vector extends Outcome {
  name: string;
  /** A value in notation, bytes in hex, or both for a merge. */
  input: unknown;
  /** The bytes of protobuf-net 2.4.4, where they are not those of 3.4.40. */
  v2?: string;
}

export const vectorFiles = ['examples', 'writing', 'reading'] as const;
export type VectorFile = (typeof vectorFiles)[number];

const pathOf = (file: VectorFile) => join(__dirname, 'vectors', `${file}.jsonl`);

export const loadVectors = (file: VectorFile): Vector[] =>
  readFileSync(pathOf(file), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export const saveVectors = (file: VectorFile, vectors: Vector[]) =>
  writeFileSync(pathOf(file), vectors.map((vector) => `${JSON.stringify(vector)}\n`).join(''));

export function vectorFinder(file: VectorFile) {
  const byName = new Map(loadVectors(file).map((vector) => [vector.name, vector]));
  return (name: string): Vector => {
    const vector = byName.get(name);
    if (!vector) throw new Error(`No vector is named "${name}". Run "npm run vectors".`);
    return vector;
  };
}
