// model.ts comes from: protocontract compile contracts.ts --out model.ts
import { Dog, Home } from './contracts.js';
import { model } from './model.js';

const dog = new Dog();
dog.name = 'Rex';
dog.tricks.push('sit');
const home = new Home();
home.id = 7;
home.pets.push(dog);

const bytes = model.serialize(home);
const [pet] = model.deserialize(Home, bytes).pets;
console.log(bytes.join(' '));
console.log(pet instanceof Dog && `${pet.name} can ${pet.tricks}`);
