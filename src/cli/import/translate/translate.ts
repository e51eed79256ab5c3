import type { ModelOptions } from '../../../model/options.js';
import { cached } from '../../../types/cache.js';
import {
  camelCase,
  Names,
  type Declaration,
  type MethodDescription,
  type ModuleDescription,
  type Reference,
  type ServiceDescription,
  type TypeDescription,
} from '../../print/index.js';
import type { Description, Operation, Service, WireShape } from '../description.js';
import type { Finding } from '../report.js';
import { Catalog, commentsOf } from './catalog.js';
import { Classes } from './classes.js';
import { asIdentifier, nameBeside } from './naming.js';
import { addNotes } from './notes.js';
import { Selection } from './selection.js';

export interface Translation {
  /** The last is the index. */
  readonly modules: readonly ModuleDescription[];
  readonly findings: readonly Finding[];
  /** What a model needs besides the classes, in order to write what the C# model writes. */
  readonly modelOptions: ModelOptions;
  readonly catalog: Catalog;
  readonly classes: Classes;
}

interface ReExport {
  readonly target: Reference;
  readonly as: string;
}

const byText = (a: string, b: string): number => (a < b ? -1 : +(a > b));

/** A type that travels as its surrogate is known by its own name, so the index has that one too. */
function surrogateExports(catalog: Catalog, others: readonly ReExport[]): ReExport[] {
  const carried = [...catalog.selection.surrogates]
    .sort(([a], [b]) => byText(a, b))
    .map(([, each]) => each)
    // A surrogate that is a plain tuple has no class.
    .filter(({ surrogate }) => catalog.named(surrogate));
  const names = nameBeside(
    others.map(({ as }) => as),
    carried.map(({ name }) => name),
  );
  return carried.map(({ surrogate }, at) => ({ target: catalog.named(surrogate), as: names[at] }));
}

/** Turns what protobuf-net's model says into modules for the printer. */
export function translate(
  description: Description,
  excluded: readonly string[],
  banner: string,
): Translation {
  const selection = new Selection(description, excluded);
  const catalog = new Catalog(selection);
  const classes = new Classes(catalog);
  const declarations = [
    ...[...selection.enums.keys()].map((id) => catalog.enum(id)),
    ...catalog.classes.map((contract) => classes.describe(contract)),
    ...selection.services.map((service) => describeService(service, catalog)),
  ].sort((a, b) => byText(a.module, b.module) || byText(a.identifier, b.identifier));
  const byModule = new Map<string, Declaration[]>();
  for (const each of declarations) cached(byModule, each.module, () => []).push(each);

  for (const contract of selection.contracts.values()) addNotes(contract, selection);
  if (description.hasSpareModel) {
    const source = `protobuf-net ${description.version}, from NuGet's folders`;
    selection.note('protobuf-net.Core', `it has no model, so the model is that of ${source}`);
  }
  const includeDateTimeKind = description.includesDateTimeKind;
  if (includeDateTimeKind) {
    const advice = 'call RuntimeTypeModel.default.configure({ includeDateTimeKind: true })';
    selection.note('IncludeDateTimeKind', `it belongs to the model, not to a class: ${advice}`);
  }
  const ownExports = declarations.map((target) => ({ target, as: target.alias! }));
  const reExports = [...ownExports, ...surrogateExports(catalog, ownExports)];
  return {
    modules: [
      ...[...byModule].map(([path, declarations]) => ({ path, banner, declarations })),
      { path: 'index', banner, declarations: [], reExports },
    ],
    findings: selection.findings.sort((a, b) => byText(a.subject, b.subject)),
    modelOptions: { includeDateTimeKind },
    catalog,
    classes,
  };
}

function describeService(service: Service, catalog: Catalog): ServiceDescription {
  const names = Names.ofService();
  const typeOf = (shape: WireShape | undefined): TypeDescription =>
    shape ? catalog.typeOf(shape) : { kind: 'empty' };
  const describe = (operation: Operation): MethodDescription => {
    const { name, wireName, kind, request, response, comment } = operation;
    return {
      key: names.claim(camelCase(asIdentifier(name.replace(/(?<=.)Async$/, '')))),
      name: wireName,
      request: typeOf(request),
      response: kind === 'ByteStream' ? 'byteStream' : typeOf(response),
      requestStream: kind === 'ClientStreaming' || kind === 'DuplexStreaming',
      responseStream: kind !== 'Unary' && kind !== 'ClientStreaming',
      comments: commentsOf(comment),
    };
  };
  return {
    kind: 'service',
    ...catalog.named(service.id),
    name: service.wireName!,
    methods: service.operations.map(describe),
    comments: commentsOf(service.comment),
  };
}
