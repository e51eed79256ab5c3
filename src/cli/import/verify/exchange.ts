import { ProtoError } from '../../../errors/errors.js';
import type { TypeModel } from '../../../model/type-model.js';
import type { Class } from '../../../types/expressions.js';
import { create } from '../../../values/functions.js';
import type { Describer } from '../dotnet/describer.js';
import { count } from '../report.js';
import { differences, misreadings, overwrites, without, type Difference } from './differences.js';
import type { Notation, Speller } from './notation.js';

interface Reading {
  readonly value?: Notation;
  readonly error?: string;
}

/** A value, its bytes in base64, and protobuf-net's own reading of those. */
interface Written {
  readonly value: Notation;
  readonly bytes: string;
  readonly echo: Reading;
  /** Whether the value is as its constructor left it. */
  readonly isNew: boolean;
}

/** With an error, protobuf-net has refused the value. */
type Sample = Written | { readonly error: string };

const MAX_SHOWN = 100;

function show(value: Notation): string {
  const text = JSON.stringify(value, (_, part) => (typeof part === 'number' ? `${part}` : part));
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}...` : text;
}

/** The samples of one contract, on their way from C# to its class and back. */
export class Exchange {
  /** One line for each place, however many samples differ there. */
  readonly differences = new Map<string, string>();
  readonly notes: string[] = [];
  samples = 0;
  hasSameBytes = true;

  constructor(
    private readonly id: string,
    private readonly describer: Describer,
    private readonly speller: Speller,
    /** Whether a gap that has been named may keep C# from making or writing it. */
    private readonly hasGap: () => boolean,
  ) {}

  async run(model: TypeModel, type: Class): Promise<void> {
    const samples = await this.writeInCSharp();
    const fresh = samples.find(({ isNew }) => isNew);
    if (fresh) this.compareNew(this.speller.instance(create(type, {}, { model })), fresh.value);
    const answered = samples.flatMap((sample) => {
      try {
        const value = model.deserialize(type, Buffer.from(sample.bytes, 'base64'));
        const sent = this.speller.instance(value);
        const right = [sample.value, sample.echo.value].filter((each) => each !== undefined);
        this.report('TypeScript reads', 'C#', differences(sent, right));
        const ours = Buffer.from(model.for(type).serialize(value)).toString('base64');
        return { sample, sent, ours };
      } catch (error) {
        if (!(error instanceof ProtoError)) throw error;
        this.differ('', 'TypeScript fails', `: ${error.message}`);
        return [];
      }
    });
    // C# reads its own bytes again, which shows the members that it fills anew each time.
    const messages = answered.flatMap(({ sample, ours }) => [ours, sample.bytes]);
    const readings = await this.describer.ask<Reading[]>({ read: { id: this.id, messages } });
    answered.forEach(({ sample: { value, bytes, echo }, sent, ours }, index) => {
      const [back, again] = readings.slice(2 * index);
      this.hasSameBytes &&= ours === bytes;
      if (back.value) this.compareRead(back.value, sent, [value, echo.value, again.value]);
      else if (!echo.error) this.differ('', 'C# cannot read our bytes', `: ${back.error}`);
    });
  }

  private async writeInCSharp(): Promise<Written[]> {
    const samples = await this.describer.ask<Sample[]>({ write: this.id });
    const written = samples.filter((sample) => 'bytes' in sample);
    const refused = samples.filter((sample) => 'error' in sample);
    if (written.length === 0 && this.hasGap()) {
      this.notes.push(`it is not verified, since C# can write no sample: ${refused[0].error}`);
    } else if (written.length === 0) {
      this.differ('', 'C# can write no sample', `: ${refused[0].error}`);
    } else if (refused.length > 0) {
      this.notes.push(`C# refused ${count(refused.length, 'sample')}: ${refused[0].error}`);
    }
    const unreadable = written.find(({ echo }) => echo.error)?.echo.error;
    if (unreadable) this.notes.push(`C# cannot read all that it writes itself: ${unreadable}`);
    this.samples = written.length;
    return written;
  }

  private compareNew(ours: Notation, theirs: Notation): void {
    for (const { path, expected, found } of overwrites(ours, theirs)) {
      this.differ(path, 'a new instance sends', ` ${show(found)}, where C# has ${show(expected)}`);
    }
  }

  /** `theirs` are the sample, and what protobuf-net reads from its own bytes for it. */
  private compareRead(read: Notation, sent: Notation, theirs: (Notation | undefined)[]): void {
    const [found, ours, ...right] = [read, sent, ...theirs]
      .filter((each) => each !== undefined)
      .map((each) => without(each, this.speller.isNoted));
    this.report('C# reads', 'TypeScript', misreadings(found, ours));
    this.report('C# reads', 'C#', differences(found, right));
  }

  private report(reader: string, writer: string, all: readonly Difference[]): void {
    for (const { path, expected, found } of all) {
      this.differ(path, reader, ` as ${show(found)} what ${writer} wrote as ${show(expected)}`);
    }
  }

  private differ(path: string, what: string, detail: string): void {
    const key = path.replace(/\[\d+\]/g, '') + what;
    if (this.differences.has(key)) return;
    this.differences.set(key, `${this.id}${path}: ${what}${detail}`);
  }
}
