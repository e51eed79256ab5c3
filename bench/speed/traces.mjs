// Batches of spans as OpenTelemetry's SDK records and exports them, from a made-up web shop.
import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { randomSource } from './random.mjs';

const random = randomSource(7);
const hex = (length) => random.text(length, length, '0123456789abcdef');
const noun = () => random.pick(['orders', 'users', 'carts', 'products', 'reviews', 'invoices']);

/** For each library that records spans: their kind, and a function for a name and attributes. */
const LIBRARIES = {
  http: [
    SpanKind.SERVER,
    (method = random.pick(['GET', 'GET', 'POST', 'PUT']), route = `/api/${noun()}/:id`) => [
      `${method} ${route}`,
      {
        'http.request.method': method,
        'http.route': route,
        'url.path': route.replace(':id', random.integer(1, 999_999)),
        'url.scheme': 'https',
        'http.response.status_code': random.pick([200, 200, 200, 201, 304, 404, 500]),
        'http.response.body.size': random.integer(0, 2 ** random.integer(4, 20)),
        'client.address': random.list(4, () => random.integer(1, 254)).join('.'),
        'user_agent.original': `Mozilla/5.0 (${random.text(20, 90)})`,
      },
    ],
  ],
  postgres: [
    SpanKind.CLIENT,
    (table = noun()) => [
      `SELECT ${table}`,
      {
        'db.system.name': 'postgresql',
        'db.query.text': `SELECT ${random.list(random.integer(1, 9), noun)} FROM ${table} WHERE id = $1`,
        'db.response.returned_rows': random.integer(0, 500),
        'server.port': 5432,
      },
    ],
  ],
  cache: [
    SpanKind.CLIENT,
    () => ['GET', { 'cache.key': `${noun()}:${hex(12)}`, 'cache.hit': random.fraction() < 0.7 }],
  ],
  shop: [
    SpanKind.INTERNAL,
    () => [
      `price ${noun()}`,
      {
        'shop.total': random.integer(1, 99_999) / 100,
        'shop.skus': random.list(random.integer(1, 5), () => random.text(6, 10)),
        'shop.city': random.pick(['Lyon', 'Zürich', 'Leeds', '大阪']),
      },
    ],
  ],
};

function batchOf(requests) {
  const ended = [];
  const provider = new BasicTracerProvider({
    resource: resourceFromAttributes({
      'service.name': noun(),
      'service.instance.id': hex(32),
      'process.pid': random.integer(1, 65_535),
    }),
    idGenerator: { generateTraceId: () => hex(32), generateSpanId: () => hex(16) },
    spanProcessors: [{ onStart() {}, onEnd: (span) => ended.push(span) }],
  });
  let now = 1_760_000_000;
  const tick = () => [(now += random.integer(0, 1)), random.integer(0, 999_999_999)];
  const record = (library, context, children) => {
    const [kind, describe] = LIBRARIES[library];
    const [name, attributes] = describe();
    const links = ended.slice(random.fraction() < 0.05 ? -1 : Infinity);
    const span = provider.getTracer(library, '1.4.0').startSpan(
      name,
      {
        kind,
        attributes,
        startTime: tick(),
        links: links.map((each) => ({ context: each.spanContext() })),
      },
      context,
    );
    for (let child = 0; child < children; child++) {
      record(random.pick(['postgres', 'cache', 'shop']), trace.setSpan(context, span), 0);
    }
    if (random.fraction() < 0.1) {
      const message = random.text(10, 60);
      span.addEvent(
        'exception',
        { 'exception.type': 'Error', 'exception.message': message },
        tick(),
      );
      span.setStatus({ code: SpanStatusCode.ERROR, message });
    }
    span.end([++now, random.integer(0, 999_999_999)]);
  };
  for (let request = 0; request < requests; request++) {
    record('http', ROOT_CONTEXT, random.integer(0, 8));
  }
  return ProtobufTraceSerializer.serializeRequest(ended);
}

export const traces = () => random.list(20, () => batchOf(random.integer(2, 40)));
