import { randomSource } from './random.mjs';

const FIELD_TYPES = [
  ['int32', (random) => random.integer(1, 100_000), '0'],
  ['uint32', (random) => random.integer(1, 100), '0'],
  ['string', (random) => random.text(3, 24), "''"],
  ['string', (random) => random.text(3, 12), "''"],
  ['double', (random) => random.fraction() * 1000, '0'],
  ['bool', () => true, 'false'],
  ['int64', (random) => BigInt(random.integer(1, 2 ** 42)), '0n'],
];

/**
 * Different contracts of 4 to 12 members, as TypeScript and as .proto text, with a value of each.
 * With one seed, a smaller count gives the first contracts of a larger one.
 */
export function manyContracts(count, seed = count) {
  const random = randomSource(seed);
  const contracts = random.list(count, (index) => ({
    name: `Contract${index}`,
    fields: random.list(random.integer(4, 12), (position) => {
      const [type, makeValue, zero] = random.pick(FIELD_TYPES);
      const name = random.text(4, 9) + position;
      return { number: position + 1, name, type, zero, value: makeValue(random) };
    }),
  }));
  const lines = (header, field) =>
    contracts
      .map(({ name, fields }) => `${header(name)} {\n${fields.map(field).join('\n')}\n}\n`)
      .join('');
  return {
    typescript:
      "import { ProtoContract, ProtoMember } from 'protocontract';\n" +
      lines(
        (name) => `@ProtoContract() export class ${name}`,
        ({ number, name, type, zero }) => `@ProtoMember(${number}, '${type}') ${name} = ${zero};`,
      ),
    proto: lines(
      (name) => `message ${name}`,
      ({ number, name, type }) => `${type} ${name} = ${number};`,
    ),
    values: contracts.map(({ name, fields }) => [
      name,
      Object.fromEntries(fields.map((field) => [field.name, field.value])),
    ]),
  };
}
