import type { Streams } from '../command.js';
import { escapeUnprintable } from '../print/literals.js';

/** Something that the user should know about one C# type or member. */
export interface Finding {
  readonly subject: string;
  readonly reason: string;
  /** Whether something could not be carried over, which the exit code then says. */
  readonly isLoss: boolean;
}

const NO_SERIALIZER =
  'A type with no serializer may get one in code, such as by SetSurrogate. If so, name that method with --configure.';

export function count(number: number, noun: string): string {
  const plural = noun.endsWith('s') ? 'es' : 's';
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : plural}`;
}

/** Results go to standard output; progress and findings to standard error. */
export class Report {
  constructor(private readonly streams: Pick<Streams, 'stdout' | 'stderr'>) {}

  readonly progress = (step: string): void => {
    this.streams.stderr.write(`${step}...\n`);
  };

  result(line: string): void {
    this.streams.stdout.write(`${escapeUnprintable(line)}\n`);
  }

  warning(line: string): void {
    this.streams.stderr.write(`Warning: ${escapeUnprintable(line)}\n`);
  }

  findings(findings: readonly Finding[]): void {
    const losses = findings.filter(({ isLoss }) => isLoss);
    const notes = findings.filter(({ isLoss }) => !isLoss);
    const lines = [...notes, ...losses].map(
      ({ subject, reason, isLoss }) => `${isLoss ? 'Left out' : 'Note'}: ${subject}: ${reason}`,
    );
    // These words are in protobuf-net's own error, and in ours.
    if (losses.some(({ reason }) => /no serializer/i.test(reason))) lines.push(NO_SERIALIZER);
    if (losses.length > 0) lines.push('To accept that something is left out, --exclude it.');
    for (const line of lines) this.streams.stderr.write(`${escapeUnprintable(line)}\n`);
  }
}
