import type { Metadata } from '@grpc/grpc-js';

/** As gRPC-Web has them: bytes as base64 text, and several values joined by commas. */
export function toHeaders(metadata: Metadata): Headers {
  const headers = new Headers();
  for (const [name, values] of Object.entries(metadata.toJSON())) {
    for (const value of values) {
      headers.append(name, typeof value === 'string' ? value : value.toString('base64'));
    }
  }
  return headers;
}

/** A copy of the metadata, with what has changed in its headers. The other entries stay apart. */
export function withChanges(metadata: Metadata, before: Headers, after: Headers): Metadata {
  const changed = metadata.clone();
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const text = after.get(name);
    if (text === before.get(name)) continue;
    changed.remove(name);
    if (text === null) continue;
    if (!name.endsWith('-bin')) changed.add(name, text);
    else for (const part of text.split(',')) changed.add(name, fromBase64(name, part.trim()));
  }
  return changed;
}

function fromBase64(name: string, text: string): Buffer {
  if (/^[\w+/-]*={0,2}$/.test(text)) return Buffer.from(text, 'base64');
  throw new TypeError(`Expected the header ${name} to be base64 text, as its name ends in -bin`);
}
