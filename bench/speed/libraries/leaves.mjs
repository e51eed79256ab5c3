/** The numbers and strings of a value, in order. Libraries differ in what they give for an absent one. */
const leavesOf = (value) =>
  value instanceof Object ? Object.values(value).flatMap(leavesOf) : value ? [value] : [];

/** A part of a message is not written again, so what was read of it is compared as text. */
export const showingLeaves = (codecOf) => (name) => ({
  decode: codecOf(name).decode,
  encode: (value) => new TextEncoder().encode(leavesOf(value).join()),
});
