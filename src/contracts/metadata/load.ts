// Compilers emit the `design:type` of a property only where a polyfill has been loaded first. An
// import cannot be conditional, so an application's own polyfill is put back afterwards.
import { earlierReflect } from './before.js';
import 'reflect-metadata/lite';

if (earlierReflect) {
  for (const name of Object.getOwnPropertyNames(Reflect)) {
    const earlier = earlierReflect[name];
    if (earlier) Object.defineProperty(Reflect, name, earlier);
    else Reflect.deleteProperty(Reflect, name);
  }
}
