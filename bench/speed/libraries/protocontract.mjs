import { PrefixStyle } from 'protocontract';

export const protocontract = (model, classes) => (name) => {
  const type = classes[name];
  return {
    encode: (value) => model.serialize(value),
    decode: (bytes) => model.deserialize(type, bytes),
    encodeFrames: (values) => model.serializeItems(values, PrefixStyle.Base128),
    decodeFrames: (bytes) => [...model.deserializeItems(type, bytes, PrefixStyle.Base128)],
  };
};
