import { ProtoError } from '../../../errors/errors.js';
import { RuntimeTypeModel } from '../../../model/runtime-type-model.js';
import type { Class } from '../../../types/expressions.js';
import type { Style } from '../../print/index.js';
import type { Describer } from '../dotnet/describer.js';
import { count, type Report } from '../report.js';
import type { Translation } from '../translate/translate.js';
import { differences, type Difference } from './differences.js';
import { load } from './load.js';
import { Speller, type Notation } from './notation.js';

interface Reading {
  readonly value?: Notation;
  readonly error?: string;
}

/** A value, its bytes in base64, and protobuf-net's own reading of those. */
interface Written {
  readonly value: Notation;
  readonly bytes: string;
  readonly echo: Reading;
}

/** With an error, protobuf-net has refused the value. */
type Sample = Written | { readonly error: string };

const MAX_SHOWN = 100;
const CONTRACTS_PER_PROGRESS = 250;

function show(value: Notation): string {
  const text = JSON.stringify(value, (_, part) => (typeof part === 'number' ? `${part}` : part));
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}...` : text;
}

/** Exchanges sample values with the user's protobuf-net, and says whether all arrived unchanged. */
export async function verify(
  translation: Translation,
  style: Style,
  describer: Describer,
  report: Report,
): Promise<boolean> {
  const { modules, catalog, modelOptions } = translation;
  // An abstract class is checked through its subtypes.
  const concrete = catalog.classes.filter(({ isAbstract }) => !isAbstract);
  report.progress(`Verifying ${count(concrete.length, 'contract')}`);
  const contracts = Object.fromEntries(
    [...catalog.selection.contracts].map(([id, { members }]) => [id, members.map((m) => m.number)]),
  );
  await describer.ask({ prepare: { contracts, safeIntegers: style.int64 === 'number' } });
  const exports = await load(modules, style);
  const speller = new Speller(translation, exports);
  const model = RuntimeTypeModel.create(modelOptions);
  const totals = { samples: 0, differences: 0 };

  for (const [index, { id }] of concrete.entries()) {
    if (index > 0 && index % CONTRACTS_PER_PROGRESS === 0) report.progress(`Verified ${index}`);
    const type = exports[catalog.named(id).alias] as Class;
    // One line for each place, however many samples differ there.
    const lines = new Map<string, string>();
    const fail = (path: string, text: string): void => {
      const key = path.replace(/\d+\]/g, ']') + text.split(' ')[0];
      if (!lines.has(key)) lines.set(key, `Difference: ${id}${path}: ${text}`);
    };
    const compare = (reader: string, found: Difference[]): void => {
      for (const { path, expected, found: value } of found) {
        fail(path, `${reader} as ${show(value)} what C# wrote as ${show(expected)}`);
      }
    };

    const samples = await describer.ask<Sample[]>({ write: id });
    const written = samples.filter((sample) => 'bytes' in sample);
    const refusal = samples.find((sample) => 'error' in sample);
    if (written.length === 0) fail('', `C# could write no sample: ${refusal?.error}`);
    else if (refusal) {
      const reason = `C# refused ${count(samples.length - written.length, 'sample')}: ${refusal.error}`;
      report.findings([{ subject: id, reason, isLoss: false }]);
    }
    const answered = written.flatMap((sample) => {
      try {
        const value = model.deserialize(type, Buffer.from(sample.bytes, 'base64'));
        const right = [sample.value, ...(sample.echo.value ? [sample.echo.value] : [])];
        compare('TypeScript reads', differences(speller.instance(value), right));
        return { sample, ours: Buffer.from(model.for(type).serialize(value)).toString('base64') };
      } catch (error) {
        if (!(error instanceof ProtoError)) throw error;
        fail('', `TypeScript fails: ${error.message}`);
        return [];
      }
    });

    const messages = answered.flatMap(({ sample, ours }) => [ours, sample.bytes]);
    const readings = await describer.ask<Reading[]>({ read: { id, messages } });
    answered.forEach(({ sample: { value, echo } }, at) => {
      const [ours, again] = readings.slice(2 * at);
      const right = [value, echo.value, again.value].filter((each) => each !== undefined);
      if (ours.value) compare('C# reads our bytes', differences(ours.value, right));
      else if (!echo.error) fail('', `C# cannot read our bytes: ${ours.error}`);
    });
    const unreadable = written.find(({ echo }) => echo.error)?.echo.error;
    if (unreadable) {
      const reason = `C# cannot read all that it writes itself: ${unreadable}`;
      report.findings([{ subject: id, reason, isLoss: false }]);
    }
    for (const line of lines.values()) report.result(line);
    totals.samples += written.length;
    totals.differences += lines.size;
  }
  report.result(
    `Verified ${count(totals.samples, 'sample')} of ${count(concrete.length, 'contract')}: ${count(totals.differences, 'difference')}.`,
  );
  return totals.differences === 0;
}
