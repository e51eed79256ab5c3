const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const isControl = (byte: number): boolean =>
  byte === 127 || (byte < 32 && byte !== 9 && byte !== 10 && byte !== 13);

/** The bytes as a string, if they are UTF-8 that a person could have typed. */
export function asText(bytes: Uint8Array): string | undefined {
  if (bytes.some(isControl)) return undefined;
  try {
    // Browsers do not decode a view of shared memory, so this copies.
    return decoder.decode(new Uint8Array(bytes));
  } catch {
    return undefined;
  }
}
