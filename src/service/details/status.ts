import { defineContract, type MetaType } from '../../model/meta-type.js';
import type { Class } from '../../types/expressions.js';

/** The trailer that holds a `Status`. */
export const DETAILS_TRAILER = 'grpc-status-details-bin';

/** Declares a message of Google's package for errors. */
export function googleRpc<T extends object>(type: Class<T>, name: string): MetaType<T> {
  const origin = `google/rpc/${name === 'Status' ? 'status' : 'error_details'}.proto`;
  return defineContract(type, { package: 'google.rpc', name, origin, dialect: 'standard' });
}

class Any {
  typeUrl = '';
  value: Uint8Array = new Uint8Array();
}

defineContract(Any, { dialect: 'standard' }).add(1, 'typeUrl', 'string').add(2, 'value', 'bytes');

export class Status {
  code = 0;
  message = '';
  details: Any[] = [];
}

googleRpc(Status, 'Status')
  .add(1, 'code', 'int32')
  .add(2, 'message', 'string')
  .add(3, 'details', [Any]);
