// The source that moves a reader's `pos` over tags and lengths, and counts against its limits.
import { LENGTH, NO_TAG } from '../../wire/tags.js';
import { bytesOfTag } from './inline.js';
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

/** Has `call` read the sub-message that follows a tag, up to the end tag that it is given. */
export function inBody(tag: number, call: (endTag: number) => Code): Code {
  if ((tag & 7) !== LENGTH) return viaReader(call(tag + 1));
  return js`${[enter(), call(NO_TAG)]}\npos = reader.pos;\nreader.end = end;`;
}

// V8 inlines only so much into one function, so these two call the reader only when it has run out.

/** As `reader.claim`. */
export const claim = (count: number): Code =>
  js`if ((reader.elementsLeft -= ${count}) < 0) reader.claim(0);`;

/** As `reader.spend`, for a small integer. */
export const spend = (bytes: number | Code): Code =>
  js`if ((reader.memoryLeft -= ${bytes}) < 0) reader.spend(0);`;
