import { isBuiltIn } from '../errors/describe.js';
import { invalidArgument } from '../errors/fault.js';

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
  const copy = allocate(end - start);
  copyRange(source, start, end, copy, 0);
  return copy;
}

/** Views the user's input as bytes, or says what to pass instead. */
export function asBytes(input: unknown): Uint8Array {
  if (input instanceof Uint8Array) return input;
  if (ArrayBuffer.isView(input)) return viewOf(input.buffer, input.byteOffset, input.byteLength);
  const kind = Object.prototype.toString.call(input);
  if (isBuiltIn(input, ArrayBuffer) || kind === '[object SharedArrayBuffer]') {
    const buffer = input as ArrayBuffer;
    return buffer.byteLength ? viewOf(buffer, 0, buffer.byteLength) : allocate(0);
  }
  let fix = '';
  if (typeof input === 'string') fix = ". Decode text first, as with Buffer.from(text, 'base64')";
  else if ((input as Blob | undefined)?.arrayBuffer) fix = '. Pass `await input.arrayBuffer()`';
  invalidArgument('a Buffer, a Uint8Array or an ArrayBuffer', input, fix);
}
