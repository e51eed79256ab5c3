import protobuf from 'protobufjs';

export function protobufJs(descriptor) {
  const root = protobuf.Root.fromJSON(descriptor);
  return (name) => {
    const type = root.lookupType(name);
    return {
      encode: (value) => type.encode(value).finish(),
      decode: (bytes) => type.decode(bytes),
      encodeFrames(values) {
        const writer = protobuf.Writer.create();
        for (const value of values) type.encodeDelimited(value, writer);
        return writer.finish();
      },
      decodeFrames(bytes) {
        const reader = protobuf.Reader.create(bytes);
        const values = [];
        while (reader.pos < reader.len) values.push(type.decodeDelimited(reader));
        return values;
      },
    };
  };
}
