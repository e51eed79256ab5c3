// Reads the Northwind orders that protobuf-net wrote, prints totals and writes them again.
//
//   npm run northwind -- FILE [EXPECTED]
//
// FILE is nwind.proto.bin or nwind.groups.proto.bin from the protobuf-net repository. With
// EXPECTED, the run fails unless the bytes written equal that file.
import { readFileSync } from 'node:fs';
import { RuntimeTypeModel } from 'protocontract';
import { Database } from './northwind-contracts';

/** Adds amounts of money exactly, in units of 1/10,000. */
function sumOfMoney(amounts: string[]): string {
  let total = 0n;
  for (const amount of amounts) {
    const [whole, fraction = ''] = amount.split('.');
    total += BigInt(whole + fraction.padEnd(4, '0'));
  }
  return `${total / 10_000n}.${String(total % 10_000n).padStart(4, '0')}`;
}

const [path, expectedPath] = process.argv.slice(2);
if (!path) {
  console.error('Usage: npm run northwind -- FILE [EXPECTED]');
  process.exit(2);
}

for (const compile of ['generated', 'composed'] as const) {
  const model = RuntimeTypeModel.create({ compile });
  const database = model.deserialize(Database, readFileSync(path));
  const { orders } = database;
  const lines = orders.flatMap((order) => order.lines);
  const unshipped = orders.filter((order) => !order.shipped).length;
  const quantity = lines.reduce((sum, line) => sum + line.quantity, 0);
  const freight = sumOfMoney(orders.map((order) => order.freight ?? '0'));
  console.log(
    `${compile}: ${orders.length} orders (${unshipped} not shipped), ${lines.length} lines`,
  );
  console.log(`  total quantity ${quantity}, total freight ${freight}`);
  for (const first of orders.slice(0, 1)) {
    const day = first.ordered?.toISOString().slice(0, 10);
    console.log(`  first order ${first.id}, of ${day}, freight ${first.freight}`);
  }

  const written = model.serialize(database);
  const isSame = written.equals(readFileSync(expectedPath ?? path));
  const verdict = isSame ? 'equal to' : 'different from';
  console.log(`  wrote ${written.length} bytes, ${verdict} ${expectedPath ?? path}`);
  if (expectedPath && !isSame) process.exitCode = 1;
}
