import assert from 'node:assert/strict';
import { Redis } from 'ioredis';
import { create, Serializer } from 'protocontract';
import { Cart } from './cart.js';
import { load, redis, save } from './carts.js';

// The length of this item is written as bytes that are no UTF-8.
const full = create(Cart, { items: ['x'.repeat(200)] });
await save('ada', full);
await save('bob', new Cart());
assert.deepEqual(await load('ada'), full);
assert.deepEqual(await load('bob'), new Cart());
assert.equal(await load('eve'), undefined);
await redis.close();

const ioredis = new Redis(process.env.REDIS_URL!);
assert.deepEqual(Serializer.deserialize(Cart, (await ioredis.getBuffer('ada'))!), full);
assert.notDeepEqual(Buffer.from((await ioredis.get('ada'))!), Serializer.serialize(full));
await ioredis.quit();
