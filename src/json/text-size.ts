import { tooLarge } from '../errors/fault.js';
import type { Limits } from '../wire/limits.js';

/** Text counts as its UTF-8. */
export function checkSize(text: string, { maxMessageSize }: Limits): void {
  if (text.length * 3 <= maxMessageSize) return;
  let size = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) size += code < 0x800 || (code & 0xf800) === 0xd800 ? 1 : 2;
  }
  if (size > maxMessageSize) tooLarge(size, maxMessageSize);
}
