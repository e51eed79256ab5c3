import { PbfReader, PbfWriter } from 'pbf';

export const pbf = (compiled) => (name) => {
  const [read, write] = [compiled[`read${name}`], compiled[`write${name}`]];
  return {
    encode(value) {
      const writer = new PbfWriter();
      write(value, writer);
      return writer.finish();
    },
    decode: (bytes) => read(new PbfReader(bytes)),
    encodeFrames(values) {
      const writer = new PbfWriter();
      for (const value of values) writer.writeRawMessage(write, value);
      return writer.finish();
    },
    decodeFrames(bytes) {
      const reader = new PbfReader(bytes);
      const values = [];
      while (reader.pos < reader.length)
        values.push(read(reader, reader.readVarint() + reader.pos));
      return values;
    },
  };
};
