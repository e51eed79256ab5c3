import { Server } from '@grpc/grpc-js';
import { defineContract, RuntimeTypeModel, Serializer } from 'protocontract';
import { addService } from 'protocontract/grpc';
import { withFraming } from 'protocontract/precompiled';
import { defineService, unary } from 'protocontract/service';
import { precompile } from '../support/precompiled';
import { useServers } from './serve';

const serve = useServers();

function declare(number: number) {
  class Item {
    id = 0;
  }
  defineContract(Item).add(number, 'id', 'int32');
  return { Item, Items: defineService('Demo.Items', { echo: unary(Item, () => Item) }) };
}

const { load } = precompile(Serializer, [declare(1).Item]);
const echo = <T>(item: T) => item;

test('a precompiled model serves', async () => {
  const { Item, Items } = declare(1);
  const { client } = await serve(Items, { echo }, { model: load(Serializer, [Item]) });
  expect(await client.echo({ id: 3 })).toEqual({ id: 3 });
});

test('a stale one is refused before any call', () => {
  const { Item, Items } = declare(2);
  const model = load(Serializer, [Item]);
  for (const add of [
    () => addService(new Server(), Items, { echo }, { model }),
    () => addService(new Server(), Items, { echo }, { model: withFraming(model) }),
    () => addService(new Server(), { ...Items, model }, { echo }),
  ]) {
    expect(add).toThrow(/out of date/);
  }
});

test('any other model may be set up after its service is added', async () => {
  class Late {
    id = 0;
  }
  const model = RuntimeTypeModel.create();
  const Items = defineService('Demo.Items', { echo: unary(Late, Late) });
  const { client } = await serve(Items, { echo }, { model });
  model.add(Late).add(1, 'id', 'int32');
  expect(await client.echo({ id: 3 })).toEqual({ id: 3 });
});
