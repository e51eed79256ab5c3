// Apart from the other details, since a form needs only these.
import { googleRpc } from './status.js';

/** A detail of an error: a text that can be shown to the user. */
export class LocalizedMessage {
  /** The text's language, such as `'en-US'`. */
  locale = '';
  /** The text. */
  message = '';
}

googleRpc(LocalizedMessage, 'LocalizedMessage')
  .add(1, 'locale', 'string')
  .add(2, 'message', 'string');

/** What is wrong with one field of a request. */
export class BadRequest_FieldViolation {
  /** The field's path, such as `'lines[0].quantity'`. */
  field = '';
  /** Why its value is refused. */
  description = '';
  /** The same for a program, such as `'TOO_SMALL'`. */
  reason = '';
  /** The same in the user's language. */
  localizedMessage?: LocalizedMessage | undefined;
}

googleRpc(BadRequest_FieldViolation, 'BadRequest.FieldViolation')
  .add(1, 'field', 'string')
  .add(2, 'description', 'string')
  .add(3, 'reason', 'string')
  .add(4, 'localizedMessage', LocalizedMessage, { name: 'localized_message' });

/** A detail of an error: the fields of the request that are wrong. */
export class BadRequest {
  /** One for each fault. */
  fieldViolations: BadRequest_FieldViolation[] = [];
}

googleRpc(BadRequest, 'BadRequest').add(1, 'fieldViolations', [BadRequest_FieldViolation], {
  name: 'field_violations',
});
