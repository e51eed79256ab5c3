/** To and from bytes, like the others. Frames are lines. */
export const json = () => ({
  encode: (value) => Buffer.from(JSON.stringify(value)),
  decode: (bytes) => JSON.parse(bytes.toString()),
  encodeFrames: (values) => Buffer.from(values.map((value) => JSON.stringify(value)).join('\n')),
  decodeFrames: (bytes) =>
    bytes
      .toString()
      .split('\n')
      .map((line) => JSON.parse(line)),
});
