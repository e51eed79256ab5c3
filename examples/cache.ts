// A typed cache on Keyv, with expiry, get-or-fetch and invalidation. Dates, bigints and classes
// come back as they went in. Give Keyv an adapter to keep the values in Redis or SQLite.
//
//   npx tsx examples/cache.ts
import Keyv from 'keyv';
import { setTimeout as sleep } from 'node:timers/promises';
import { ProtoContract, ProtoMember, Serializer } from 'protocontract';
import { TypedCache } from './typed-cache';

@ProtoContract()
class User {
  @ProtoMember(1, 'int64') id = 0n;
  @ProtoMember(2, 'datetime') joined?: Date;

  describe() {
    return `user ${this.id}, since ${this.joined?.getUTCFullYear()}`;
  }
}

let queries = 0;

async function queryDatabase() {
  queries++;
  return { id: 2n ** 60n, joined: new Date('2020-02-29') };
}

async function main() {
  const users = new TypedCache(new Keyv({ namespace: 'users' }), Serializer.for(User), 1000);
  const show = async (step: string) => {
    const user = await users.getOrFetch('ada', queryDatabase);
    console.log(`${step}: ${user.describe()}; queries: ${queries}`);
  };

  await show('miss');
  await show('hit');
  await users.invalidate('ada');
  await show('invalidated');
  await sleep(1100);
  await show('expired');
}

void main();
