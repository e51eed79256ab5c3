import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { node, npm, scratch, tsc } from './scratch';
import { freePort } from './servers';

test('the NestJS example serves HTTP and gRPC, and validates both', async () => {
  const folder = scratch('nestjs');
  cpSync(join(__dirname, 'nestjs'), folder, { recursive: true });
  cpSync(join(__dirname, '../../examples/nestjs'), folder, { recursive: true });
  await npm(folder, 'install', '--ignore-scripts', scratch('protocontract.tgz'));
  expect(await tsc(6, folder)).toBe('');

  process.env.no_grpc_proxy = '127.0.0.1';
  const logToOutput = 'console.error = (...parts) => console.log(parts.join(" "))';
  const output = await node(
    folder,
    '--import',
    `data:text/javascript,${logToOutput}`,
    'dist/main.js',
    await freePort(),
  );
  const ada = '{"age":36,"email":"ada@example.com","joined":"2020-02-29T12:00:00.000Z"}';
  expect(output.trimEnd().split('\n')).toEqual([
    `protobuf: 201 User ${ada}`,
    `JSON: 201 ${ada}`,
    expect.stringMatching(/^invalid: 400 .*age must not be less than 0/),
    expect.stringMatching(/^empty: 400 .*email must be an email/),
    expect.stringMatching(/^cut short: 400 .*Cannot deserialize User.email/),
    `gRPC: User ${ada}`,
    '3 INVALID_ARGUMENT: Not valid; email: email must be an email',
    'birthday: 37',
    'birthday: 38',
    'birthday: 149',
    '11 OUT_OF_RANGE: Nobody gets that old',
    expect.stringMatching(/^A call to \/shop.Users\/Birthdays failed: .*Cannot serialize User.age/),
    '13 INTERNAL: Error serializing response',
    `Nest's client: User ${ada}`,
  ]);
});
