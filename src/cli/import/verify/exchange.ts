import { ProtoError } from '../../../errors/errors.js';
import type { TypeModel } from '../../../model/type-model.js';
import { cached } from '../../../types/cache.js';
import type { Class } from '../../../types/expressions.js';
import { create } from '../../../values/functions.js';
import type { Describer } from '../dotnet/describer.js';
import { count } from '../report.js';
import type { Carried } from '../translate/selection.js';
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
  /** The key of the one member that has been set since, if the sample is of that kind. */
  readonly only?: string;
}

/** With an error, protobuf-net has refused the value. */
type Sample = Written | { readonly error: string };

const MAX_SHOWN = 100;

function show(value: Notation): string {
  const text = JSON.stringify(value, (_, part) => (typeof part === 'number' ? `${part}` : part));
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}...` : text;
}

const withoutIndexes = (path: string): string => path.replace(/\[\d+\]/g, '');

const isWithin = (path: string, outer: string): boolean =>
  path.startsWith(outer) && /^($|[.[])/.test(path.slice(outer.length));

/** Whether it lacks a member or cannot be constructed, which a finding has already said. */
const hasGap = ({ leftOut, constructorError }: Carried): boolean =>
  leftOut.length > 0 || constructorError !== undefined;

/** The value of a contract with just one of its members. */
function narrow(value: Notation, key: string): Notation {
  const { $type, [key]: part } = value as Record<string, Notation>;
  return { $type, [key]: part };
}

/** The samples of one contract, on their way from C# to its class and back. */
export class Exchange {
  /** One line for each place, however many samples differ there. */
  readonly differences = new Map<string, string>();
  readonly notes: string[] = [];
  samples = 0;
  singles = 0;
  hasSameBytes = true;
  /** What C#'s own accessors change in its own round trip, with one example for each place. */
  private readonly effects = new Map<string, Difference>();

  constructor(
    private readonly id: string,
    private readonly describer: Describer,
    private readonly speller: Speller,
    /** Gives the contract, and all that it can hold. */
    private readonly reached: () => readonly Carried[],
  ) {}

  async run(model: TypeModel, type: Class): Promise<void> {
    const samples = await this.writeInCSharp();
    const fresh = samples.find(({ isNew }) => isNew);
    if (fresh) this.compareNew(this.speller.instance(create(type, {}, { model })), fresh.value);
    const answered = samples.flatMap((sample) => {
      try {
        const value = this.answer(sample, model, type);
        const ours = Buffer.from(model.for(type).serialize(value)).toString('base64');
        return { sample, sent: this.speller.instance(value), ours };
      } catch (error) {
        if (!(error instanceof ProtoError)) throw error;
        this.differ('', 'TypeScript fails', `: ${error.message}`);
        return [];
      }
    });
    // C# reads its own bytes again, which shows the members that it fills anew each time.
    const messages = answered.flatMap(({ sample, ours }) => [ours, sample.bytes]);
    const readings = await this.describer.ask<Reading[]>({ read: { id: this.id, messages } });
    answered.forEach(({ sample, sent, ours }, index) => {
      const [back, again] = [readings[2 * index], readings[2 * index + 1]];
      this.hasSameBytes &&= ours === sample.bytes || sample.only !== undefined;
      if (back.value) this.compareRead(back.value, sent, sample, again);
      else if (!sample.echo.error) this.differ('', 'C# cannot read our bytes', `: ${back.error}`);
    });
    this.noteEffects();
  }

  /**
   * What TypeScript sends back. A single member goes into a new instance, as a user would set it,
   * since C#'s bytes also have the members that follow from it.
   */
  private answer({ bytes, value, echo, only }: Written, model: TypeModel, type: Class): object {
    const read = model.deserialize(type, Buffer.from(bytes, 'base64'));
    const right = [value, echo.value].filter((each) => each !== undefined);
    this.report('TypeScript reads', 'C#', differences(this.speller.instance(read), right));
    if (only === undefined) return read;
    const property = this.speller.propertyOf(this.id, only);
    return create(type, { [property]: Reflect.get(read, property) }, { model });
  }

  private async writeInCSharp(): Promise<Written[]> {
    const samples = await this.describer.ask<Sample[]>({ write: this.id });
    const written = samples.filter((sample) => 'bytes' in sample);
    const refused = samples.filter((sample) => 'error' in sample);
    if (written.length === 0 && this.reached().some(hasGap)) {
      this.notes.push(`it is not verified, since C# can write no sample: ${refused[0].error}`);
    } else if (written.length === 0) {
      this.differ('', 'C# can write no sample', `: ${refused[0].error}`);
    } else if (refused.length > 0) {
      this.notes.push(`C# refused ${count(refused.length, 'sample')}: ${refused[0].error}`);
    }
    const unreadable = written.find(({ echo }) => echo.error)?.echo.error;
    if (unreadable) this.notes.push(`C# cannot read all that it writes itself: ${unreadable}`);
    this.singles = written.filter(({ only }) => only !== undefined).length;
    this.samples = written.length - this.singles;
    return written;
  }

  private compareNew(ours: Notation, theirs: Notation): void {
    for (const { path, expected, found } of overwrites(ours, theirs)) {
      this.differ(path, 'a new instance sends', ` ${show(found)}, where C# has ${show(expected)}`);
    }
  }

  /** `read` is what C# makes of our bytes, and `again` its second reading of its own. */
  private compareRead(read: Notation, sent: Notation, sample: Written, again: Reading): void {
    const { value, echo, only } = sample;
    const [found, ours, written, ...echoes] = [read, sent, value, echo.value, again.value]
      .filter((each) => each !== undefined)
      .map((each) => without(only === undefined ? each : narrow(each, only), this.speller.isNoted));
    const own = echoes.flatMap((each) => misreadings(each, written));
    // Without accessors, C# changes a value only where it leaves a zero off, and we must do better.
    const isUnexplained = ({ path }: Difference): boolean => {
      const effect = own.find((each) => isWithin(path, each.path));
      if (!effect || !this.reached().some((each) => each.hasOwnAccessors)) return true;
      cached(this.effects, withoutIndexes(effect.path), () => effect);
      return false;
    };
    const writer = only === undefined ? 'TypeScript' : 'TypeScript, setting nothing else,';
    this.report('C# reads', writer, misreadings(found, ours).filter(isUnexplained));
    this.report('C# reads', 'C#', differences(found, [written, ...echoes]).filter(isUnexplained));
  }

  private noteEffects(): void {
    if (this.effects.size === 0) return;
    const changes = [...this.effects].map(
      ([path, { expected, found }]) => `${path.slice(1)} from ${show(expected)} to ${show(found)}`,
    );
    this.notes.push(
      `its accessors have effects, so C#'s own round trip changes ${changes.join(', ')}`,
    );
  }

  private report(reader: string, writer: string, all: readonly Difference[]): void {
    for (const { path, expected, found } of all) {
      this.differ(path, reader, ` as ${show(found)} what ${writer} wrote as ${show(expected)}`);
    }
  }

  private differ(path: string, what: string, detail: string): void {
    const key = withoutIndexes(path) + what;
    if (this.differences.has(key)) return;
    this.differences.set(key, `${this.id}${path}: ${what}${detail}`);
  }
}
