import { execFile } from 'node:child_process';
import { UsageError } from '../../command.js';

const GET_THE_SDK = 'Install the .NET SDK 8 or later from https://dotnet.microsoft.com/download';

interface Outcome {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs the user's `dotnet`. The folder decides which global.json and nuget.config count. */
export function dotnet(args: readonly string[], cwd: string): Promise<Outcome> {
  const env = { ...process.env, DOTNET_NOLOGO: '1', MSBUILDTERMINALLOGGER: 'off' };
  return new Promise((resolve, reject) => {
    execFile('dotnet', args, { cwd, env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (typeof error?.code !== 'string') return resolve({ succeeded: !error, stdout, stderr });
      const reason = error.code === 'ENOENT' ? 'it is not on the PATH' : error.message;
      reject(new UsageError(`cannot run dotnet: ${reason}. ${GET_THE_SDK}`));
    });
  });
}

/** The version of the SDK that works in a folder, which must be recent enough. */
export async function sdkVersion(cwd: string): Promise<string> {
  const outcome = await dotnet(['--version'], cwd);
  const version = outcome.stdout.trim();
  if (!outcome.succeeded) throw failure(`dotnet finds no SDK. ${GET_THE_SDK}`, outcome);
  if (parseInt(version) >= 8) return version;
  throw new UsageError(`the .NET SDK ${version} is too old. ${GET_THE_SDK}`);
}

/** Quotes the errors of a command, or all that it printed if none stands out. */
export function failure(what: string, { stdout, stderr }: Outcome): UsageError {
  const lines = `${stdout}\n${stderr}`.split(/\r?\n/).filter((line) => line.trim());
  const errors = new Set(lines.filter((line) => /\berror\b.*:/.test(line)));
  const quoted = [...(errors.size > 0 ? errors : lines)].map((line) => `  ${line.trim()}`);
  return new UsageError([`${what}:`, ...quoted].join('\n'));
}
