// How the limits on memory and on size apply to a text.
import { Fault, tooLarge } from '../errors/fault.js';
import { maxMemoryOf, TOO_MUCH_MEMORY, type Limits } from '../wire/limits.js';

// The first look at the heap's limit takes milliseconds, so a read that builds less does without.
const SMALL_READ = 2 ** 22;

/** The memory that one call has built, against `maxMemory`. */
export class Budget {
  spent = 0;
  private most: number;

  constructor(private readonly limits: Limits) {
    this.most = limits.maxMemory || SMALL_READ;
  }

  get left(): number {
    return (this.most = maxMemoryOf(this.limits)) - this.spent;
  }

  /** Whether the bytes are so small a part of the limit that they need not be told exactly. */
  isSlight(bytes: number): boolean {
    return bytes * 8 <= this.most || bytes * 8 <= this.left;
  }

  spend(bytes: number): void {
    if ((this.spent += bytes) > this.most && this.left < 0) {
      throw new Fault('MAX_MEMORY', TOO_MUCH_MEMORY);
    }
  }
}

/** Refuses a text whose UTF-8 is longer than `maxMessageSize`. */
export function checkSize(text: string, { maxMessageSize }: Limits): void {
  if (text.length * 3 <= maxMessageSize) return;
  let size = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) size += code < 0x800 || (code & 0xf800) === 0xd800 ? 1 : 2;
  }
  if (size > maxMessageSize) tooLarge(size, maxMessageSize);
}
