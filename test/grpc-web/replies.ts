import { createClient, type ClientOptions } from 'protocontract/grpc-web';
import { Counter } from '../grpc/counter';
import { fromHex } from '../support/bytes';

const frame = (flags: number, body: Uint8Array) =>
  Uint8Array.of(flags, 0, 0, 0, body.length, ...body);

export const message = (hex: string) => frame(0, fromHex(hex));
export const trailers = (text: string) => frame(0x80, Buffer.from(text));
export const OK = trailers('grpc-status: 0\r\n');
export const TYPE = { 'content-type': 'application/grpc-web+proto' };

export function replyOf(chunks: Uint8Array[], headers: Record<string, string> = {}, ends = true) {
  const body = new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      if (ends) controller.close();
    },
  });
  return new Response(body, { headers: { ...TYPE, ...headers } });
}

/** A client whose calls go to `answer`, and never to the network. */
export const clientOf = (
  answer: (url: string, init: RequestInit) => Response | Promise<Response>,
  options?: Partial<ClientOptions>,
) =>
  createClient(Counter, { baseUrl: '/api', fetch: async (...call) => answer(...call), ...options });
