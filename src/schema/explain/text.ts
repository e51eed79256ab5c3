import { Fault } from '../../errors/fault.js';
import { decodeUtf8 } from '../../wire/read-string.js';

const isControl = (byte: number): boolean =>
  byte === 127 || (byte < 32 && byte !== 9 && byte !== 10 && byte !== 13);

/** The bytes as a string, if they are UTF-8 that a person could have typed. */
export function asText(bytes: Uint8Array): string | undefined {
  if (bytes.some(isControl)) return undefined;
  try {
    return decodeUtf8(bytes, 0, bytes.length);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
