import { appendExtension, Serializer } from 'protocontract';
import { startProject, type DotnetProgram } from './dotnet';
import { CASES, Item, NUMBER } from './extension-cases';

let peer: DotnetProgram;
beforeAll(() => void (peer = startProject('extensions')));
afterAll(() => peer.stop());

function ask(line: string) {
  peer.writeLine(line);
  return peer.readLine();
}

describe.each(CASES)('the extension $name', ({ name, hex, type, values, on = Item, options }) => {
  test('Extensible.AppendValue writes the recorded bytes', async () => {
    expect(await ask(`append ${name}`)).toBe(hex);
  });

  test('Extensible.GetValue reads what appendExtension wrote', async () => {
    const message = new on();
    for (const value of values) appendExtension(message, NUMBER, type, value as never, options);
    expect(await ask(`get ${name} ${Serializer.serialize(message).toString('hex')}`)).toBe('True');
  });
});

test('the peer can tell a wrong value', async () => {
  expect(await ask('get int32 a00601')).toBe('False');
});
