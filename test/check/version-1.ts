import {
  asName,
  asNumber,
  asTicks,
  DataFormat,
  enumOf,
  mapOf,
  objectOf,
  setOf,
  tupleOf,
} from '../../src';
import { defineJsonNames } from '../../src/json';
import { defineService, serverStreaming } from '../../src/service';
import { build } from './contracts';

const State = { Open: 0, Paid: 1 };
defineJsonNames(State, { Paid: 'paid' });

/** What version-1.lock records, with each key that the format has. */
export const contracts = () =>
  build(
    {
      Order: {
        options: { package: 'shop', isAbstract: true, reserved: [13, [30, 39], 'old'] },
        initial: { note: 'none' },
        members: {
          id: [1, asNumber('sint64'), { name: 'order_id' }],
          note: [2, 'string'],
          state: [3, enumOf(State, 'State'), { defaultValue: 1 }],
          placed: [4, 'datetime', { defaultValue: new Date(86_400_000) }],
          wait: [5, asTicks('timespan'), { dataFormat: DataFormat.FixedSize }],
          levels: [6, Int16Array, { isPacked: true }],
          tags: [7, setOf('guid'), { compatibilityLevel: 300 }],
          lines: [8, ({ Line }) => mapOf('string', Line), { dataFormat: DataFormat.Group }],
          pair: [9, tupleOf(['bool', 'bytes']), { oneof: 'extra' }],
          any: [10, objectOf({ 1: 'double', 2: 'decimal' }), { oneof: 'extra' }],
          flags: [11, asName({ top: 2n ** 63n }, undefined, 'uint64'), { nullWrappedValue: true }],
        },
      },
      Rush: { base: ['Order', 20] },
      Line: {
        isPrivate: true,
        options: { dialect: 'standard' },
        defaults: { count: 1 },
        members: {
          count: [2, 'int32', { optional: true }],
          at: [1, 'datetime', { compatibilityLevel: 300 }],
        },
      },
    },
    {},
    ({ Order }) => ({
      Orders: [Order],
      Shop: defineService('shop.Shop', { list: serverStreaming('dateonly', Order) }),
    }),
  ).lock;
