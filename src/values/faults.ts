import { ProtoError, type SerializeError } from '../errors/errors.js';
import { Fault, toSerializeError } from '../errors/fault.js';

/** The public error for a Fault that came out of a walk over a value of the class `root`. */
export function toValueError(error: unknown, verb: string, root: string): unknown {
  if (!(error instanceof Fault)) return error;
  // Serializing finds the path, and tells a cycle from a value that is only deep.
  const { code, message } = toSerializeError(error, root) as SerializeError;
  return new ProtoError(code, message.replace('serialize', verb), error.options);
}
