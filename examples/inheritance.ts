import { ProtoContract, ProtoInclude, ProtoMember, ProtoSubType, Serializer } from 'protocontract';

@ProtoContract()
@ProtoInclude(10, () => Dog)
abstract class Animal {
  @ProtoMember(1, 'string') name?: string;
  abstract speak(): string;
}

@ProtoContract()
class Dog extends Animal {
  speak() {
    return `${this.name} barks`;
  }
}

// The same link, made from the subclass, which may live in another module.
@ProtoSubType(11)
class Parrot extends Animal {
  @ProtoMember(1, 'string') phrase?: string;
  speak() {
    return `${this.name} says "${this.phrase}"`;
  }
}

const animals = Serializer.for([Animal]);
const bytes = animals.serialize([
  Object.assign(new Dog(), { name: 'Rex' }),
  Object.assign(new Parrot(), { name: 'Polly', phrase: 'hello' }),
]);
for (const animal of animals.deserialize(bytes)) console.log(animal.speak());
