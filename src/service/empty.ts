import { declare } from '../contracts/registry.js';

/**
 * The request of a method with no argument, or the response of one with no result. A caller can
 * leave it out, and a handler can return nothing. Schemas call it `google.protobuf.Empty`.
 */
export class Empty {}

declare(Empty).options = {
  package: 'google.protobuf',
  name: 'Empty',
  origin: 'google/protobuf/empty.proto',
};
