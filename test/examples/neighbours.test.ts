import { linesOfExample } from '../support/run-example';

test('the gRPC example', () => {
  expect(linesOfExample('grpc.ts')).toEqual([
    'uploaded: 3',
    'latest in Oslo: 1',
    'Oslo: -3.5',
    'Oslo: 1',
    'frost in Oslo',
    '5 NOT_FOUND: no reading for Lima',
  ]);
});

test('the HTTP example', () => {
  expect(linesOfExample('http.ts')).toEqual([
    `201: order ${2n ** 60n + 1n}, of 3 items`,
    '400: TRUNCATED',
  ]);
});

test('the cache example', () => {
  const user = `user ${2n ** 60n}, since 2020`;
  expect(linesOfExample('cache.ts')).toEqual([
    `miss: ${user}; queries: 1`,
    `hit: ${user}; queries: 1`,
    `invalidated: ${user}; queries: 2`,
    `expired: ${user}; queries: 3`,
  ]);
});

test('the socket example', () => {
  expect(linesOfExample('socket.ts')).toEqual([
    'sum: 6',
    'sum: 0',
    'sum: 42',
    expect.stringMatching(/^dropped a client: .* 4 of its 5 bytes are missing$/),
  ]);
});
