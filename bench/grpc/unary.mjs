// Times unary calls on loopback, client and server together, against another build of the package.
//
//   node bench/grpc/unary.mjs [FOLDER OF THE OTHER BUILD] [SECONDS FOR EACH COMPARISON]
import { median } from '../speed/measure.mjs';
import { connect, load, ROOT, serve } from './service.mjs';

const [other = ROOT, seconds = 10] = process.argv.slice(2);
const requests = Array.from({ length: 40 }, (_, value) => ({
  value,
  label: 'é'.repeat(value * 5),
}));
const echo = (count) => count;
const interceptors = [(next) => (call) => next(call)];

async function overHttp2(library, options = {}, ofCall = () => undefined) {
  const { port } = await serve(library, { one: echo, down: echo, up: echo, both: echo }, options);
  const client = library.grpc.createClient(library.Counter, connect(library, port), options);
  return (request) => client.one(request, ofCall());
}

/** With no network, so that only the client's own time counts. */
function overFetch({ web, Counter }, options) {
  const end = Buffer.from('\x80\0\0\0\x0dgrpc-status:0', 'latin1');
  const headers = { 'content-type': 'application/grpc-web+proto' };
  const fetch = async (_, { body }) => new Response(Buffer.concat([body, end]), { headers });
  return web.createClient(Counter, { baseUrl: '', fetch, ...options }).one;
}

/** Short rounds in turn, in a changing order, so that each case meets the same machine. */
async function compare(title, base, cases) {
  const entries = [['', base], ...Object.entries(cases)].map(([name, call]) => ({
    name,
    call,
    times: [],
  }));
  for (const end = Date.now() + seconds * 1000; Date.now() < end;) {
    for (const { call, times } of entries.toSorted(() => Math.random() - 0.5)) {
      const start = performance.now();
      for (const request of requests) await call(request);
      times.push(performance.now() - start);
    }
  }
  const [{ times: theirs }, ...ours] = entries;
  const warm = (list) => list.slice(list.length >> 2);
  console.log(
    `${title}: the other build takes ${Math.round((median(warm(theirs)) * 1000) / requests.length)} µs`,
  );
  for (const { name, times } of ours) {
    console.log(
      `  ${name}: ${median(warm(times.map((time, round) => time / theirs[round]))).toFixed(3)} times that`,
    );
  }
}

const [ours, theirs] = [load(ROOT), load(other)];
const deadline = () => ({ deadline: Date.now() + 60_000 });
await compare('Node', await overHttp2(theirs), {
  'no interceptor': await overHttp2(ours),
  'one interceptor on each side': await overHttp2(ours, { interceptors }),
});
await compare('Node, with a deadline', await overHttp2(theirs, {}, deadline), {
  'no interceptor': await overHttp2(ours, {}, deadline),
});
await compare('gRPC-Web', overFetch(theirs), {
  'no interceptor': overFetch(ours),
  'one interceptor': overFetch(ours, { interceptors }),
});
process.exit();
