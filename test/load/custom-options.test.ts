// Custom options, on the plugin's classes and on loaded ones alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { calledMethod } from '../../src/service/interceptor';
import { contractOf, getOption, loadDescriptors } from 'protocontract/schema';
import { Workspace } from '../plugin/workspace';
import { thrownBy } from '../support/errors';
import { setOf } from './sets';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas({
  'marks.proto': `syntax = "proto2"; package marks; import "google/protobuf/descriptor.proto";
    message Rule {
      optional int64 max = 1;
      optional string hint = 2 [retention = RETENTION_SOURCE];
      optional group Inner = 3 { optional Rule rule = 1; }
    }
    extend google.protobuf.MessageOptions { optional string table = 50000; }
    extend google.protobuf.FieldOptions {
      optional bool personal = 50000;
      repeated string tags = 50001;
      optional Rule rule = 50002;
      optional string lint = 50003 [retention = RETENTION_SOURCE];
    }
    extend google.protobuf.EnumValueOptions { optional string label = 50000; }
    extend google.protobuf.ServiceOptions { optional string host = 50000; }
    extend google.protobuf.MethodOptions { optional sint32 cost = 50000; }
    extend google.protobuf.FileOptions { optional string team = 50000; }`,
  'user.proto': `syntax = "proto3"; package app; import "marks.proto";
    enum Plan { PLAN_FREE = 0; PLAN_PAID = 1 [(marks.label) = "Prämie"]; }
    message User {
      option (marks.table) = "users";
      string email = 1 [(marks.personal) = true, (marks.tags) = "a", (marks.tags) = "b"];
      Plan plan = 2 [(marks.personal) = false, (marks.lint) = "off"];
      int32 age = 3 [(marks.rule) = { max: 9, hint: "x", inner { rule { max: 1, hint: "y" } } }];
      int32 plain = 4 [(marks.lint) = "off", deprecated = true, ctype = CORD];
    }
    service Users {
      option (marks.host) = "users.example";
      rpc Get(User) returns (User) { option (marks.cost) = -2; }
      rpc Put(User) returns (User);
    }`,
});
const set = loadDescriptors(setOf(input));
const loaded = {
  User: set.type('app.User'),
  Users: set.service('app.Users'),
  ...Object.fromEntries(set.extensions.map((each) => [each.name.slice('marks.'.length), each])),
};
const folders = [['syntax=decorators'], ['syntax=js', 'enum_prefix=strip']].map((options) =>
  workspace.generate(input, options),
);
const [decorated, plain] = folders.map((folder, index) =>
  Object.assign({}, ...workspace.bundle(folder, ['user', 'marks'], index ? 'js' : 'ts')),
);

describe.each([
  ['with decorators', decorated],
  ['as JavaScript', plain],
  ['loaded', loaded],
  ['loaded, with generated options', { ...decorated, User: loaded.User, Users: loaded.Users }],
])('%s', (_, { User, Users, table, personal, tags, rule, lint, label, host, cost, team }) => {
  const [email, plan, age, unmarked] = contractOf(User).members;

  test('a message, a field, a service and a method have their options', () => {
    expect([getOption(User, table), getOption(contractOf(User), table)]).toEqual([
      'users',
      'users',
    ]);
    expect([email, plan, age].map((each) => getOption(each, personal))).toEqual([
      true,
      false,
      undefined,
    ]);
    expect([getOption(email, tags), getOption(unmarked, tags)]).toEqual([['a', 'b'], []]);
    expect(getOption(Users, host)).toBe('users.example');
    expect(getOption(Users.methods.get, cost)).toBe(-2);
    expect(getOption(Users.methods.put, cost)).toBeUndefined();
    expect(getOption(calledMethod(Users, 'get'), cost)).toBe(-2);
  });

  test("an enum's values have theirs", () => {
    if (plan.type.kind !== 'enum') throw new Error('Expected an enum');
    const { values, enum: Plan } = plan.type;
    expect(values.map((each) => getOption(each, label))).toEqual([undefined, 'Prämie']);
    expect([1, 'PLAN_PAID', 7].map((each) => getOption(Plan, label, each))).toEqual([
      'Prämie',
      'Prämie',
      undefined,
    ]);
    expect(() => getOption(Plan, label, 'toString')).toThrow('the enum has no value "toString"');
  });

  test('what has source retention is gone, at any depth', () => {
    expect(getOption(plan, lint)).toBeUndefined();
    expect(getOption(age, rule)).toEqual({ max: 9n, inner: { rule: { max: 1n } } });
    expect(unmarked.meta).toBeUndefined();
  });

  test('an option of another kind of element is refused, though its number is set', () => {
    const misuses = [
      [email, table],
      [User, personal],
      [Users, cost],
      [email, label],
      [undefined, host],
      [User, team],
      [email, 'personal'],
    ];
    for (const [element, option] of misuses) {
      expect(thrownBy(() => getOption(element, option)).code).toBe('INVALID_ARGUMENT');
    }
  });
});

test('an enum with short names has the options too, and lists no more than its values', () => {
  expect(getOption(plain.Plan, plain.label, plain.Plan.PAID)).toBe('Prämie');
  expect(Object.keys(plain.Plan)).toEqual(['FREE', 'PAID']);
});

test('a module does not import the file of an option', () => {
  expect(readFileSync(join(folders[0], 'user.ts'), 'utf8')).not.toContain('marks');
});
