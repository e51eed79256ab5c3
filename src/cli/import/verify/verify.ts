import { RuntimeTypeModel } from '../../../model/runtime-type-model.js';
import type { Class } from '../../../types/expressions.js';
import type { Style } from '../../print/index.js';
import { shapesIn } from '../description.js';
import type { Describer } from '../dotnet/describer.js';
import { loadModules } from '../load.js';
import { count, type Report } from '../report.js';
import type { Catalog } from '../translate/catalog.js';
import type { Carried } from '../translate/selection.js';
import type { Translation } from '../translate/translate.js';
import { Exchange } from './exchange.js';
import { Speller } from './notation.js';

const CONTRACTS_PER_PROGRESS = 250;

/** A contract, and every contract that a value of it can hold. */
function reachedFrom(start: string, catalog: Catalog): Carried[] {
  const reached = new Set([catalog.contract(start)]);
  for (const { base, members } of reached) {
    if (base !== undefined) reached.add(catalog.contract(base));
    for (const part of members.flatMap(({ shape }) => shapesIn(shape))) {
      if (part.kind !== 'contract') continue;
      for (const each of catalog.familyOf(catalog.contract(part.id))) reached.add(each);
    }
  }
  return [...reached];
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
  const exports = await loadModules(modules, style);
  const speller = new Speller(translation, exports);
  const model = RuntimeTypeModel.create(modelOptions);
  const respelled = [];
  let samples = 0;
  let singles = 0;
  let verified = 0;
  let differences = 0;

  for (const [index, { id }] of concrete.entries()) {
    if (index > 0 && index % CONTRACTS_PER_PROGRESS === 0) report.progress(`At contract ${index}`);
    const exchange = new Exchange(id, describer, speller, () => reachedFrom(id, catalog));
    await exchange.run(model, exports[catalog.named(id).alias] as Class);
    report.findings(exchange.notes.map((reason) => ({ subject: id, reason, isLoss: false })));
    for (const line of exchange.differences.values()) report.result(`Difference: ${line}`);
    if (!exchange.hasSameBytes && exchange.differences.size === 0) respelled.push(id);
    samples += exchange.samples;
    singles += exchange.singles;
    if (exchange.samples > 0) verified++;
    differences += exchange.differences.size;
  }
  if (respelled.length > 0) {
    report.result(`The same values, in other bytes than C# writes: ${respelled.sort().join(', ')}`);
  }
  report.result(`Sent ${count(singles, 'value')} with a single member set.`);
  const checked = `${count(samples, 'sample')} of ${count(verified, 'contract')}`;
  report.result(`Verified ${checked}: ${count(differences, 'difference')}.`);
  return differences === 0;
}
