import { crc32, rangeChecksums } from '../src/framing/checksum';
import { seededRandom } from './support/random';

test('the checksum is CRC-32', () => {
  expect(crc32(Buffer.from('123456789'), 0, 9) >>> 0).toBe(0xcbf43926);
});

test('overlapping ranges get the right checksums without being read again', () => {
  const random = seededRandom(1);
  const bytes = new Uint8Array(2 ** 18).map(() => random(256));
  let reads = 0;
  const counted = new Proxy(bytes, { get: (target, key) => (reads++, target[key]) });
  const checksum = rangeChecksums();
  const ranges = 200;
  for (let index = 0; index < ranges; index++) {
    const [start, end] = [index * 37, bytes.length - random(2 ** 16)];
    expect(checksum(counted, 2 ** 40 + 3, start, end)).toBe(crc32(bytes, start, end));
  }
  expect(reads).toBeLessThan(bytes.length + ranges * 1024);
});
