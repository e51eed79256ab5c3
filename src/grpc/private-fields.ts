// What needs the HTTP/2 stream of a call, to which `@grpc/grpc-js` has no public way. Where these
// private fields are missing, calls work as it makes them, and tests in test/grpc fail.
//
// To cancel, it closes the stream, and Node then ends it cleanly just before it resets it. A server
// that acts between the two frames takes part of an upload for the whole.
import type { Metadata, ServerDuplexStream } from '@grpc/grpc-js';
import type { Http2Session, Http2Stream } from 'node:http2';
import { addAbortSignal } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { whenPassed } from '../service/lifetime.js';

/** How long a timer of ours waits beyond a deadline, so that `@grpc/grpc-js` has the first word. */
export const DEADLINE_SLACK = 10;

/** One of the objects that stand between a call and its stream. */
interface Layer {
  call?: Layer;
  nextCall?: Layer;
  child?: Layer;
  underlyingCalls?: Layer[];
  /** On a client. */
  http2Stream?: Http2Stream;
  /** On a server. */
  stream?: Http2Stream;
  cancelled?: boolean;
  /** Of the layer that has the deadline, through which every kind of cancellation passes. */
  deadlineTimer?: unknown;
  cancelWithStatus?(code: number, details: string): void;
}

function layersOf(layer: Layer | undefined): Layer[] {
  if (!layer) return [];
  const inner = layer.underlyingCalls ?? [layer.call ?? layer.nextCall ?? layer.child];
  return [layer, ...inner.flatMap(layersOf)];
}

/** A server's call has its layers in one line. */
function layerWithStream(layer: Layer | undefined): Layer | undefined {
  return !layer || layer.stream ? layer : layerWithStream(layer.call ?? layer.nextCall);
}

/** Makes a client's call reset its stream, without ending it, when it is cancelled or times out. */
export function resetOnCancel(call: object): void {
  const layer = layersOf(call).find((layer) => 'deadlineTimer' in layer);
  const cancel = layer?.cancelWithStatus?.bind(layer);
  if (!layer || !cancel) return;
  layer.cancelWithStatus = (code, details) => {
    for (const { http2Stream } of layersOf(layer)) {
      // Only Node's own AbortError makes a destroyed stream send the code CANCEL.
      if (http2Stream?.writable) addAbortSignal(AbortSignal.abort(), http2Stream);
    }
    cancel(code, details);
  };
}

/**
 * On a server, `@grpc/grpc-js` says nothing of a call that ended before its handler started, of a
 * reset with no error while requests wait, or of a deadline while responses wait.
 */
export function noticeEveryEnd(
  call: ServerDuplexStream<unknown, unknown>,
  hasResponseStream: boolean,
): void {
  const cancel = (): void => {
    if (call.cancelled) return;
    call.cancelled = true;
    call.emit('cancelled', 'cancelled');
    call.destroy();
  };
  const { stream, cancelled } = layerWithStream(call as Layer) ?? {};
  if (cancelled || stream?.closed || stream?.destroyed) return cancel();
  stream?.on('aborted', cancel);
  if (hasResponseStream)
    call.on('cancelled', whenPassed(Number(call.getDeadline()) + DEADLINE_SLACK, cancel));
}

/** Sets how many messages a call's stream asks for ahead of its reader. */
export function readAhead(call: object, count: number): void {
  const state = (call as { _readableState?: { highWaterMark: number } })._readableState;
  if (state) state.highWaterMark = count;
}

/** On a server, after the last request: waits until a reset that follows it must have arrived. */
export async function awaitReset(call: { metadata: Metadata }): Promise<void> {
  if (String(call.metadata.get('user-agent')).includes('grpc-node')) {
    const session = layerWithStream(call as Layer)?.stream?.session;
    if (session) await roundTrip(session);
  }
  await setImmediate();
}

/** Node limits the pings in flight, so the calls of a connection share the next one. */
const pings = new WeakMap<Http2Session, { last: Promise<void>; isSent: boolean }>();

function roundTrip(session: Http2Session): Promise<void> {
  const previous = pings.get(session);
  if (previous && !previous.isSent) return previous.last;
  const send = async (): Promise<void> => {
    await previous?.last;
    next.isSent = true;
    if (!session.destroyed) await new Promise((resolve) => session.ping(resolve));
  };
  const next = { isSent: false, last: send() };
  pings.set(session, next);
  return next.last;
}
