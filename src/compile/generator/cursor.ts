// The source that moves a reader's `pos` over tags and lengths.
import { bytesOfTag } from './shapes.js';
import { joined, js, type Code } from './source.js';

/** Runs code that takes the position from the reader and not from `pos`. */
export const viaReader = (code: Code): Code => js`reader.pos = pos;\n${code}\npos = reader.pos;`;

/** `isNext` tests whether the tag stands at `pos`, and `skip` steps over it. */
export function tagAhead(tag: number): { isNext: Code; skip: Code } {
  const at = (index: number): Code => (index > 0 ? js`pos + ${index}` : js`pos`);
  const tests = bytesOfTag(tag).map((byte, index) => js`bytes[${at(index)}] === ${byte}`);
  return {
    isNext: joined([js`${at(tests.length - 1)} < end`, ...tests], js` && `),
    skip: js`pos += ${tests.length};`,
  };
}

export function whileRepeated(tag: number, body: Code): Code {
  const { isNext, skip } = tagAhead(tag);
  return js`for (;;) {
    ${body}
    if (!(${isNext})) break;
    ${skip}
  }`;
}

/** Narrows the reader to the length-delimited body at `pos`. */
export const enter =
  (): Code => js`if (pos < end && (count = bytes[pos]) < 128 && pos + count < end) {
    reader.pos = pos + 1;
    reader.end = pos + 1 + count;
  } else {
    reader.pos = pos;
    reader.enter();
  }`;
