// The peer is plain @grpc/grpc-js, which loads with protobuf.js the schema that the plugin read.
import {
  credentials,
  loadPackageDefinition,
  Server,
  type ServiceClientConstructor,
} from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { addService, createClient } from 'protocontract/grpc';
import type { Service } from 'protocontract/service';
import { load, Workspace } from '../plugin/workspace';
import { describeBackEnds } from '../support/back-ends';
import { collect } from '../support/streams';
import { connect, listen } from '../grpc/loopback';

const PROTOS = join(__dirname, 'grpc-generated');
const BOOKS = [
  { title: 'Émile', pageCount: 501 },
  { title: 'Walden', pageCount: 352 },
];

const { town } = loadPackageDefinition(loadSync(join(PROTOS, 'library.proto'))) as never;
const Peer: ServiceClientConstructor = town['v1']['Library'];

let Library: Service;
let server: Server;

beforeAll(() => {
  const workspace = new Workspace();
  try {
    const classes = workspace.compile(workspace.generate(workspace.schemas(PROTOS)), 'standard');
    ({ Library } = load(classes, 'library.js'));
  } finally {
    workspace.remove();
  }
});
beforeEach(() => void (server = new Server()));
afterEach(() => server.forceShutdown());

describeBackEnds('a generated service', (createModel) => {
  type Respond = (error: null, response: object) => void;
  type Call = Readable & NodeJS.WritableStream & { request: { books: object[] } };

  test('calls the peer', async () => {
    server.addService(Peer.service, {
      Ping: (_: unknown, respond: Respond) => respond(null, {}),
      get_ISBN: ({ request }: Call, respond: Respond) => respond(null, request),
      ListBooks: (call: Call) => Readable.from(call.request.books).pipe(call),
      Shelve: async (call: Call, respond: Respond) => respond(null, { books: await collect(call) }),
      Lend: (call: Call) => call.pipe(call),
    } as never);
    const connection = connect(await listen(server));
    const library = createClient(Library, connection, { model: createModel() }) as never as Record<
      string,
      (request?: unknown) => never
    >;
    try {
      expect(await library.ping()).toEqual({});
      expect(await library.getISBN(BOOKS[0])).toEqual(BOOKS[0]);
      expect(await collect(library.listBooks({ books: BOOKS }))).toEqual(BOOKS);
      expect(await library.shelve(BOOKS)).toEqual({ books: BOOKS });
      expect(await collect(library.lend(BOOKS))).toEqual(BOOKS);
    } finally {
      connection.close();
    }
  });

  test('is called by the peer', async () => {
    const handlers = {
      ping() {},
      getISBN: (book: object) => book,
      listBooks: ({ books }: { books: object[] }) => books,
      shelve: async (books: AsyncIterable<object>) => ({ books: await collect(books) }),
      lend: (books: AsyncIterable<object>) => books,
    };
    addService(server, Library, handlers as never, { model: createModel() });
    const options = { 'grpc.enable_http_proxy': 0 };
    const peer = new Peer(await listen(server), credentials.createInsecure(), options);
    const call = (name: string, request: object) => promisify(peer[name].bind(peer))(request);
    const shelve = promisify((respond) => Readable.from(BOOKS).pipe(peer.Shelve(respond)));
    try {
      expect(await call('Ping', {})).toEqual({});
      expect(await call('get_ISBN', BOOKS[0])).toEqual(BOOKS[0]);
      expect(await collect(peer.ListBooks({ books: BOOKS }))).toEqual(BOOKS);
      expect(await shelve()).toEqual({ books: BOOKS });
      expect(await collect(Readable.from(BOOKS).pipe(peer.Lend()))).toEqual(BOOKS);
    } finally {
      peer.close();
    }
  });
});
