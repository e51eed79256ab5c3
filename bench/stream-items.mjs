// Streams the books of one message of 1 GB. Run it under a small heap.
import { defineContract, pick, Serializer, streamItems } from 'protocontract';

class Book {}
class Shelf {}
class Catalog {}
defineContract(Book).add(1, 'id', 'int32').add(2, 'title', 'string').add(3, 'summary', 'string');
defineContract(Shelf).add(1, 'books', [Book]);
defineContract(Catalog).add(1, 'shelves', [Shelf]);

const books = Array.from({ length: 500 }, (_, id) => ({
  id,
  title: `Volume ${id}`,
  summary: 'A story. '.repeat(5 + (id % 20)),
}));
const chunk = Serializer.for(Shelf).serialize({ books });
const chunks = Math.ceil(1e9 / chunk.length);

/** One shelf holds all the books, so that even the message around them is too large to keep. */
function* catalog() {
  const prefix = [0x0a];
  let length = chunks * chunk.length;
  for (; length > 127; length >>>= 7) prefix.push((length & 127) | 128);
  yield Uint8Array.of(...prefix, length);
  for (let index = 0; index < chunks; index++) yield chunk;
}

const Ids = pick(Catalog, { shelves: { books: { id: true } } });
for (const [name, type] of Object.entries({ whole: Catalog, picked: Ids })) {
  let [count, heap, buffers] = [0, 0, 0];
  const start = performance.now();
  for await (const book of streamItems(type, 'shelves.books', catalog())) {
    if (book.id !== count++ % books.length) throw new Error(`Book ${count} is wrong`);
    if (count % 20_000 !== 0) continue;
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    [heap, buffers] = [Math.max(heap, heapUsed), Math.max(buffers, arrayBuffers)];
  }
  if (count !== chunks * books.length) throw new Error(`Only ${count} books came`);
  const seconds = (performance.now() - start) / 1000;
  const megabytes = (bytes) => `${(bytes / 1e6).toFixed(0)} MB`;
  console.log(
    `${name}: ${count} books, ${megabytes((chunks * chunk.length) / seconds)}/s,`,
    `at most ${megabytes(heap)} of heap and ${megabytes(buffers)} of buffers`,
  );
}
