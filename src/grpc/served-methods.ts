import { metered } from '../wire/limits.js';
import type { MethodDefinition } from './service.js';
import type { Report } from './status.js';

/** A server has other calls to hold beside one request. */
export const HEAP_SHARE = 1 / 4;

export function logError(error: unknown, path: string): void {
  console.error(`A call to ${path} failed:`, error);
}

export function reporter(onError: typeof logError, path: string): Report {
  return async (error) => {
    try {
      await onError(error, path);
    } catch (failure) {
      logError(error, path);
      console.error('So did onError:', failure);
    }
  };
}

/** A method for a server. There, `@grpc/grpc-js` ends the call when a serializer throws, and tells nobody why. */
export function asServed(
  method: MethodDefinition,
  report = reporter(logError, method.path),
): MethodDefinition {
  const reporting =
    <From, To>(convert: (value: From) => To) =>
    (value: From): To => {
      try {
        return convert(value);
      } catch (error) {
        report(error);
        throw error;
      }
    };
  return {
    ...method,
    requestDeserialize: reporting((bytes: Buffer) =>
      metered({ heapShare: HEAP_SHARE, room: Infinity, spent: 0 }, () =>
        method.requestDeserialize(bytes),
      ),
    ),
    responseSerialize: reporting(method.responseSerialize),
  };
}
