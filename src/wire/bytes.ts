import type { ErrorCode } from '../errors/errors.js';
import { Fault, invalidArgument } from '../errors/fault.js';

/** What serializing returns: a Buffer where Node's types are present, a Uint8Array elsewhere. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer B } }
  ? B
  : ReturnType<Uint8Array['slice']>;

/** Any ArrayBuffer, or a view of one such as a Buffer, a Uint8Array or a DataView. */
export type BytesLike = ArrayBufferLike | ArrayBufferView;

type ViewConstructor = new (buffer: ArrayBufferLike, offset: number, length: number) => Bytes;

/** @internal */
export const NodeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer;

// Node names the plain class behind Buffer as its species; that skips Buffer.from's argument checks.
const View = ((NodeBuffer ?? Uint8Array) as { [Symbol.species]?: unknown })[Symbol.species];

export const viewOf: (buffer: ArrayBufferLike, offset: number, length: number) => Bytes =
  NodeBuffer && (!View || View === NodeBuffer)
    ? (buffer, offset, length) => NodeBuffer.from(buffer as ArrayBuffer, offset, length)
    : (buffer, offset, length) => new (View as ViewConstructor)(buffer, offset, length);

/** The contents are undefined: the caller fills every byte that it hands out. */
export function allocate(size: number): Bytes {
  return NodeBuffer ? NodeBuffer.allocUnsafe(size) : (new Uint8Array(size) as Bytes);
}

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

// Below this many bytes a loop is cheaper than making a view for the native copy.
const LOOP_COPY_LIMIT = 48;

export function copyRange(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  offset: number,
): void {
  if (end - start < LOOP_COPY_LIMIT) while (start < end) target[offset++] = source[start++];
  else target.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), offset);
}

export function copyOf(source: Uint8Array, start = 0, end = source.length): Bytes {
  // Outside Node, `allocate` would first fill the copy with zeros.
  if (!NodeBuffer && end - start > LOOP_COPY_LIMIT)
    return Uint8Array.prototype.slice.call(source, start, end) as Bytes;
  const copy = allocate(end - start);
  copyRange(source, start, end, copy, 0);
  return copy;
}

/** A buffer that was transferred looks empty, and so would pass for an empty message or value. */
export function checkAttached<View extends ArrayBufferView>(view: View): View {
  if (!(view as { length?: number }).length) checkBuffer(view.buffer, 'INVALID_VALUE');
  return view;
}

function checkBuffer(buffer: ArrayBufferLike, code: ErrorCode): void {
  try {
    new Uint8Array(buffer, 0, 0);
  } catch {
    throw new Fault(code, 'its buffer is detached, as after a transfer. Transfer a copy');
  }
}

/** Views the user's input as bytes, or says what to pass instead. */
export function asBytes(input: unknown): Uint8Array {
  if (input instanceof Uint8Array && input.length > 0) return input;
  const isView = ArrayBuffer.isView(input);
  if (isView || /^\[object (Shared)?ArrayBuffer/.test(Object.prototype.toString.call(input))) {
    const whole = input as ArrayBuffer;
    const buffer = isView ? input.buffer : whole;
    checkBuffer(buffer, 'INVALID_ARGUMENT');
    return viewOf(buffer, isView ? input.byteOffset : 0, whole.byteLength);
  }
  const isBlob = (input as Blob | undefined)?.arrayBuffer;
  const fix = isBlob ? '. Pass `await input.arrayBuffer()`' : '';
  const expected = 'a Buffer, a Uint8Array or an ArrayBuffer';
  invalidArgument(expected, input, typeof input === 'string' ? fixForText(input) : fix);
}

function fixForText(text: string): string {
  const isHex = /^(?:[\da-f]{2})+$/i.test(text.slice(0, 4096));
  if (isHex || (/^[\w+/-]+=*$/.test(text) && text.length % 4 !== 1)) {
    return `. Decode text first, as with Buffer.from(text, '${isHex ? 'hex' : 'base64'}')`;
  }
  return '. Bytes that were read as text are damaged: ask their source for a Buffer. For the text format, use fromText';
}
