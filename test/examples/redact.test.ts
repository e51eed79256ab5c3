import { inspect } from 'node:util';
import {
  create,
  defineContract,
  enumOf,
  mapOf,
  objectOf,
  packAny,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  ProtoOneof,
  recordOf,
  Serializer,
  setOf,
  surrogate,
  tupleOf,
} from 'protocontract';
import { getOption } from 'protocontract/schema';
import { fromText } from 'protocontract/text';
import { redact } from '../../examples/redact';
import { Workspace } from '../plugin/workspace';

const personal = { meta: { personal: true } };

@ProtoContract()
@ProtoInclude(10, () => Employee)
class Person {
  @ProtoMember(1, 'int32') id = 1;
  @ProtoMember(2, 'string', personal) #email = 'SECRET';
  @ProtoOneof({ card: [3, 'string', personal], cash: [4, 'int32'] })
  method? = { case: 'card', value: 'SECRET' };
  undeclared = this.#email;
}

@ProtoContract()
class Employee extends Person {
  @ProtoMember(1, ['string'], personal) phones = ['SECRET'];
  @ProtoMember(2, enumOf({ Clerk: 1 })) role = 1;
}

const PERSON = { id: 1, email: '[redacted]', card: '[redacted]' };
const EMPLOYEE = { ...PERSON, phones: '[redacted]', role: 'Clerk' };
const employee = new Employee();
const wrapped = surrogate(Person, {
  toWire: ({ inner }) => inner,
  fromWire: (inner) => ({ inner }),
});

test.each([
  ['a subtype', Person, employee, EMPLOYEE],
  ['a list', [Person], [new Person(), employee], [PERSON, EMPLOYEE]],
  ['a set', setOf(Person), new Set([employee]), [EMPLOYEE]],
  ['a map', mapOf('int64', Person), new Map([[7n, employee]]), { 7: EMPLOYEE }],
  ['the keys of a map', mapOf(Person, 'int32'), new Map([[employee, 1]]), [[EMPLOYEE, 1]]],
  ['a record of lists', recordOf([Person]), { a: [employee] }, { a: [EMPLOYEE] }],
  ['a tuple', tupleOf(['int32', Person]), [1, employee], [1, EMPLOYEE]],
  ['a box', objectOf({ 1: 'string', 2: Person }), employee, EMPLOYEE],
  ['a surrogate', wrapped, { inner: employee }, EMPLOYEE],
])('hides personal members in %s', (_, type, value, expected) => {
  class Holder {}
  defineContract(Holder).add(1, 'value', type);
  expect(redact(Holder, { value })).toEqual({ value: expected });
});

test('leaves the message as it was', () => {
  const bytes = Serializer.serialize(employee);
  redact(Person, employee);
  expect(Serializer.serialize(employee)).toEqual(bytes);
});

test('hides the fields of generated classes that have a custom option', () => {
  const workspace = new Workspace();
  try {
    const input = workspace.schemas({
      'people.proto': `syntax = "proto3"; package p;
        import "google/protobuf/any.proto"; import "google/protobuf/descriptor.proto";
        extend google.protobuf.FieldOptions { bool personal = 50000; }
        message User { int32 id = 1; string full_name = 2 [(personal) = true]; }
        message Team { repeated User users = 1; map<string, User> roles = 2; google.protobuf.Any more = 3; }`,
    });
    const [{ Team, User, personal }] = workspace.bundle(workspace.generate(input), ['people']);
    const user = '{ id: 1 full_name: "SECRET" }';
    const team = fromText(Team, `users ${user} roles { key: "lead" value ${user} } 9: "SECRET"`);
    team.more = packAny(create(User, { fullName: 'SECRET' }));
    const logged = redact(Team, team, (member) => getOption(member, personal));
    const USER = { id: 1, fullName: '[redacted]' };
    expect(logged).toEqual({
      users: [USER],
      roles: { lead: USER },
      more: { typeUrl: 'type.googleapis.com/p.User', value: '[redacted]' },
    });
    expect(inspect(logged, { depth: null, showHidden: true })).not.toContain('SECRET');
  } finally {
    workspace.remove();
  }
});
