import { ModelError } from 'protocontract';

/** What the action throws. Fails the test if it throws nothing. */
export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error as Error & { code?: string; path?: string; offset?: number };
  }
  throw new Error('Expected an error, but none was thrown');
}

/** The message of the ModelError that the action must throw. */
export function modelErrorOf(action: () => unknown) {
  const error = thrownBy(action);
  expect(error).toBeInstanceOf(ModelError);
  return error.message;
}
