// Starts from music.proto: writes a request to a file, reads it back and answers it.
//
//   npm run notes [-- FILE]
import { readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Serializer } from 'protocontract';
import { Note, ScaleRequest, ScaleResponse } from './music';

const NOTES_IN_SCALE = 7;
const path = process.argv[2] ?? join(tmpdir(), 'scale-request.bin');

const request = new ScaleRequest();
request.singer = 'Maria';
request.firstNote = Note.SOL;
request.noteCount = 5;
writeFileSync(path, Serializer.serialize(request));

const { singer, firstNote, noteCount } = Serializer.deserialize(ScaleRequest, readFileSync(path));
console.log(`${singer} asks for ${noteCount} notes from ${Note[firstNote]}`);

const response = new ScaleResponse();
for (let step = 0; step < noteCount; step++) {
  response.notes.push((firstNote + step) % NOTES_IN_SCALE);
}
const names = response.notes.map((note) => Note[note]).join(' ');
console.log(`${names} is ${Serializer.serialize(response).toString('hex')}`);
