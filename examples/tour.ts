import { PrefixStyle, ProtoContract, ProtoInclude, ProtoMember, Serializer } from 'protocontract';

// 1. Annotate classes. The numbers, not the names, go on the wire.
@ProtoContract()
@ProtoInclude(10, () => Employee)
class Person {
  @ProtoMember(1, 'int32') id = 0;
  @ProtoMember(2, 'string') name?: string;
}

@ProtoContract()
class Employee extends Person {
  @ProtoMember(1, ['string']) skills: string[] = [];
}

const fred = Object.assign(new Person(), { id: 12345, name: 'Fred' });
const ada = Object.assign(new Employee(), { id: 1, name: 'Ada', skills: ['maths'] });

// 2. Serialize to a Buffer: the same bytes that protobuf-net writes.
console.log('A Person as bytes:   ', Serializer.serialize(fred));
const bytes = Serializer.serialize(ada);
console.log('An Employee as bytes:', bytes);

// 3. Reading the base class gives the subclass back.
console.log('Read as a Person:    ', Serializer.deserialize(Person, bytes));

// 4. A length prefix lets several messages share a file or a socket.
const frames = Buffer.concat(
  [fred, ada].map((person) => Serializer.serializeWithLengthPrefix(person, PrefixStyle.Base128)),
);
console.log(`Two frames in ${frames.length} bytes:`);
for (const person of Serializer.deserializeItems(Person, frames, PrefixStyle.Base128)) {
  console.log(' ', person);
}
