import { mapOf } from '../../types/expressions.js';
import { googleRpc } from './status.js';

/** A detail of an error: its cause, for a program to branch on. */
export class ErrorInfo {
  /** A constant, such as `'OUT_OF_STOCK'`. */
  reason = '';
  /** Who defines that constant, such as the name of the service. */
  domain = '';
  /** Any further facts. */
  metadata = new Map<string, string>();
}

googleRpc(ErrorInfo, 'ErrorInfo')
  .add(1, 'reason', 'string')
  .add(2, 'domain', 'string')
  .add(3, 'metadata', mapOf('string', 'string'));

/** A detail of an error: when to try again. */
export class RetryInfo {
  /** The least time to wait, in milliseconds. */
  retryDelay?: number | undefined;
}

googleRpc(RetryInfo, 'RetryInfo').add(1, 'retryDelay', 'timespan', {
  name: 'retry_delay',
  optional: true,
  compatibilityLevel: 240,
});

/** A detail of an error: what the server's developers need. */
export class DebugInfo {
  /** The lines of a stack trace. */
  stackEntries: string[] = [];
  /** Anything else. */
  detail = '';
}

googleRpc(DebugInfo, 'DebugInfo')
  .add(1, 'stackEntries', ['string'], { name: 'stack_entries' })
  .add(2, 'detail', 'string');

/** One quota that is used up. */
export class QuotaFailure_Violation {
  /** Whose quota it is, such as `'project:7'`. */
  subject = '';
  /** How it was exceeded. */
  description = '';
  /** The service that has the quota. */
  apiService = '';
  /** What is counted. */
  quotaMetric = '';
  /** The quota's name. */
  quotaId = '';
  /** Where it holds, such as a region. */
  quotaDimensions = new Map<string, string>();
  /** The limit. */
  quotaValue = 0n;
  /** The next limit, while it is being changed. */
  futureQuotaValue?: bigint | undefined;
}

googleRpc(QuotaFailure_Violation, 'QuotaFailure.Violation')
  .add(1, 'subject', 'string')
  .add(2, 'description', 'string')
  .add(3, 'apiService', 'string', { name: 'api_service' })
  .add(4, 'quotaMetric', 'string', { name: 'quota_metric' })
  .add(5, 'quotaId', 'string', { name: 'quota_id' })
  .add(6, 'quotaDimensions', mapOf('string', 'string'), { name: 'quota_dimensions' })
  .add(7, 'quotaValue', 'int64', { name: 'quota_value' })
  .add(8, 'futureQuotaValue', 'int64', { name: 'future_quota_value', optional: true });

/** A detail of an error: the quotas that are used up. */
export class QuotaFailure {
  /** One for each quota. */
  violations: QuotaFailure_Violation[] = [];
}

googleRpc(QuotaFailure, 'QuotaFailure').add(1, 'violations', [QuotaFailure_Violation]);

/** One condition that does not hold. */
export class PreconditionFailure_Violation {
  /** The kind of condition, such as `'TERMS'`. */
  type = '';
  /** What it is about. */
  subject = '';
  /** What is wrong. */
  description = '';
}

googleRpc(PreconditionFailure_Violation, 'PreconditionFailure.Violation')
  .add(1, 'type', 'string')
  .add(2, 'subject', 'string')
  .add(3, 'description', 'string');

/** A detail of an error: what must change before the call can succeed. */
export class PreconditionFailure {
  /** One for each condition. */
  violations: PreconditionFailure_Violation[] = [];
}

googleRpc(PreconditionFailure, 'PreconditionFailure').add(1, 'violations', [
  PreconditionFailure_Violation,
]);

/** A detail of an error: what to quote in a report of it. */
export class RequestInfo {
  /** The request's name in the server's log. */
  requestId = '';
  /** Anything else that the server wants back. */
  servingData = '';
}

googleRpc(RequestInfo, 'RequestInfo')
  .add(1, 'requestId', 'string', { name: 'request_id' })
  .add(2, 'servingData', 'string', { name: 'serving_data' });

/** A detail of an error: the thing that could not be used. */
export class ResourceInfo {
  /** Its kind. */
  resourceType = '';
  /** Its name. */
  resourceName = '';
  /** Whose it is. */
  owner = '';
  /** What is wrong. */
  description = '';
}

googleRpc(ResourceInfo, 'ResourceInfo')
  .add(1, 'resourceType', 'string', { name: 'resource_type' })
  .add(2, 'resourceName', 'string', { name: 'resource_name' })
  .add(3, 'owner', 'string')
  .add(4, 'description', 'string');

/** One page that helps. */
export class Help_Link {
  /** What the page offers. */
  description = '';
  /** Its address. */
  url = '';
}

googleRpc(Help_Link, 'Help.Link').add(1, 'description', 'string').add(2, 'url', 'string');

/** A detail of an error: where to read more. */
export class Help {
  /** One for each page. */
  links: Help_Link[] = [];
}

googleRpc(Help, 'Help').add(1, 'links', [Help_Link]);
