import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathOf, textOf, unlessBuilt } from '../workspace.mjs';

/** Runs protobuf-net on the Northwind file. It checks by itself that it writes the same bytes. */
export async function startProtobufNet(path) {
  const project = pathOf('../northwind-dotnet');
  const program = join(project, 'bin/Northwind.dll');
  const env = { ...process.env, DOTNET_CLI_TELEMETRY_OPTOUT: '1', DOTNET_NOLOGO: '1' };
  const sources = ['../northwind-dotnet/Program.cs', '../../test/interop/Directory.Build.props'];
  unlessBuilt(program, sources.map(textOf), () => {
    const flags = ['-c', 'Release', '-o', 'bin', '-v', 'quiet', '--disable-build-servers'];
    execFileSync('dotnet', ['build', ...flags], { cwd: project, env, stdio: ['ignore', 2, 2] });
  });
  const child = spawn('dotnet', [program, path], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function answer() {
    const { done, value } = await lines.next();
    if (done) throw new Error('The process of protobuf-net ended.');
    return value;
  }
  await answer();
  return {
    async call(method, _row, operation, milliseconds) {
      if (method === 'unload') return undefined;
      child.stdin.write(`${operation} ${Math.ceil(milliseconds)}\n`);
      return Number(await answer());
    },
    stop: () => child.stdin.end(),
  };
}
