/** Bytes from hex, with or without spaces. */
export const fromHex = (text: string) => Buffer.from(text.replace(/\s/g, ''), 'hex');

/** Hex with a space between bytes. */
export const toHex = (bytes: Uint8Array) =>
  Buffer.from(bytes)
    .toString('hex')
    .replace(/..(?!$)/g, '$& ');
