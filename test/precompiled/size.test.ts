import { defineContract } from 'protocontract';
import { precompile } from '../support/precompiled';

test('only a module with subtypes imports their reader', () => {
  class Base {}
  defineContract(Base).add(1, 'id', 'int32');
  expect(precompile(undefined, [Base]).text).not.toContain('hierarchyReader');
  defineContract(Base).addSubType(10, class extends Base {});
  expect(precompile(undefined, [Base]).text).toContain('hierarchyReader');
});

test('a module has no bigint literal, which an old target refuses', () => {
  class Counter {}
  defineContract(Counter).add(1, 'count', 'int64').add(2, 'step', 'int64', { defaultValue: 5n });
  expect(precompile(undefined, [Counter]).text).not.toMatch(/\b\d+n\b/);
});
