import { status, type Client } from '@grpc/grpc-js';
import { createClient } from 'protocontract/grpc';
import { BadRequest, findDetails, type Interceptor } from 'protocontract/service';
import { Accounts } from './accounts.js';

/** Sends a token, and gets a new one when that is refused. It suits a gRPC-Web client too. */
function withToken(signIn: () => Promise<string>): Interceptor {
  let token: Promise<string> | undefined;
  return (next) => async (call) => {
    async function attempt() {
      // Calls that are refused together share one new token.
      const used = (token ??= signIn());
      const forget = () => void (token === used && (token = undefined));
      used.catch(forget);
      call.headers.set('authorization', await used);
      return next(call).catch((error) => {
        if (error.code === status.UNAUTHENTICATED) forget();
        throw error;
      });
    }
    return attempt().catch((error) =>
      error.code === status.UNAUTHENTICATED ? attempt() : Promise.reject(error),
    );
  };
}

export function accountsAt(connection: Client, signIn: () => Promise<string>) {
  return createClient(Accounts, connection, {
    timeoutMs: 30_000,
    interceptors: [withToken(signIn)],
  });
}

export function showFieldErrors(error: unknown) {
  const violations = findDetails(error, BadRequest).flatMap((detail) => detail.fieldViolations);
  if (violations.length === 0) throw error;
  for (const { field, description } of violations) console.log(`${field}: ${description}`);
}
