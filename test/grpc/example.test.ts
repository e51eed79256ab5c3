import { linesOfExample } from '../support/run-example';

test('the example of a service in production', () => {
  expect(linesOfExample('grpc-service/main.ts')).toEqual([
    'serving: true',
    'services: Example.Accounts',
    'signing in',
    'email: An address needs an @',
    'the token has expired',
    'signing in',
    'ada: ada@example.com',
    'ada: ada@example.com',
    'stopped',
  ]);
});
