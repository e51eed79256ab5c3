import { ProtoContract, ProtoMember } from '../../contracts/decorators.js';
import { describe } from '../../errors/describe.js';
import { nearName } from '../../errors/suggest.js';
import { RuntimeTypeModel } from '../../model/runtime-type-model.js';
import { checkOptions, flag } from '../../plan/validate.js';
import type { Methods } from '../../service/methods.js';
import type { Service } from '../../service/service.js';
import { wrongArgument } from '../../values/contracts.js';
import type { BytesLike } from '../../wire/bytes.js';
import { FileDescriptor } from '../translate/descriptors.js';
import { isOfMessageSet } from '../translate/modules.js';
import { TRANSLATION_CHOICES, type Options } from '../translate/options.js';
import { Schema, type Named } from '../translate/schema.js';
import { Builder, type LoadedExtension } from './builder.js';
import { checkSchema } from './check-schema.js';

/** The options of `loadDescriptors`. Each is the plugin's option of the same name. */
export interface LoadOptions {
  /** What holds a 64-bit integer. The default is `'bigint'`. */
  int64?: 'bigint' | 'number' | 'string' | undefined;
  /** Lets a field's own `jstype` override `int64`. */
  jstype?: boolean | undefined;
  /** `'messages'` keeps `Timestamp`, `Duration` and the wrappers as classes. */
  wellKnownTypes?: 'values' | 'messages' | undefined;
  /** `'json'` makes `Struct` a `JsonObject`, and `Value` a `JsonValue`. */
  struct?: 'messages' | 'json' | undefined;
  /** `'proto'` keeps a field's name as its property, such as `user_id`. */
  names?: 'camel' | 'proto' | undefined;
  /** `'union'` makes each oneof one property, which holds `{ case, value }`. */
  oneof?: 'fields' | 'union' | undefined;
  /** Whose wire rules the schema follows. By default, a schema from protobuf-net is recognized. */
  dialect?: 'auto' | 'standard' | 'protobuf-net' | undefined;
}

/** The classes and services of a `FileDescriptorSet`. Each is made when it is first asked for. */
export interface LoadedDescriptors {
  /**
   * The class of a message, by a name such as `'shop.v1.Order'`. Nothing checks the type argument.
   */
  type<Instance extends object = Record<string, unknown>>(fullName: string): new () => Instance;
  /** A service, by a name such as `'shop.v1.Orders'`. Nothing checks the type argument. */
  service<M extends Methods = Methods>(fullName: string): Service<M>;
  /** One of `extensions`, by a name such as `'google.api.http'`. */
  extension(fullName: string): LoadedExtension;
  /** The classes of all messages, as for the option `types` of JSON and text. */
  readonly types: readonly (new () => Record<string, unknown>)[];
  /** All services. */
  readonly services: readonly Service[];
  /** The extensions that did not become properties, as for the option `extensions` of JSON and text. */
  readonly extensions: readonly LoadedExtension[];
}

@ProtoContract({ name: 'FileDescriptorSet' })
class FileDescriptorSet {
  @ProtoMember(1, [FileDescriptor]) files: FileDescriptor[] = [];
}

/** It needs no eval, and no setting of the default model changes what it reads. */
let descriptorModel: RuntimeTypeModel | undefined;

/**
 * Makes at run time the classes and services that the plugin would have generated.
 * @param bytes A `FileDescriptorSet` with its imports, as `buf build -o` and `protoc -o` write it.
 * @example loadDescriptors(readFileSync('shop.binpb')).type('shop.v1.Order')
 */
export function loadDescriptors(bytes: BytesLike, options: LoadOptions = {}): LoadedDescriptors {
  const chosen = translationOptionsOf(options);
  descriptorModel ??= RuntimeTypeModel.create({ compile: 'composed' });
  const { files } = descriptorModel.deserialize(FileDescriptorSet, bytes);
  // Comments are of no use to a class, and are most of a set that has them.
  for (const file of files) file.sourceCodeInfo = undefined;
  const schema = new Schema(files);
  checkSchema(schema);
  const builder = new Builder(schema, chosen);
  const all = [...schema.files.values()];
  const byName = <Entry extends Named>(entries: Entry[]): Map<string, Entry> =>
    new Map(entries.map((entry) => [entry.fullName.slice(1), entry]));
  const messages = byName(all.flatMap((file) => file.messages));
  const services = byName(all.flatMap((file) => file.services));
  const extensions = all
    .flatMap((file) => file.extensions)
    .filter((each) => !isOfMessageSet(each, schema))
    .map((each) => builder.extensionOf(each));
  const extensionsByName = new Map(extensions.map((each) => [each.name, each]));
  let types: LoadedDescriptors['types'] | undefined;
  return {
    type: (name) => builder.classOf(find('type', messages, name)) as never,
    service: (name) => builder.serviceOf(find('service', services, name)) as never,
    extension: (name) => find('extension', extensionsByName, name),
    get types() {
      return (types ??= [...messages.values()].map((each) => builder.classOf(each) as never));
    },
    get services() {
      return [...services.values()].map((each) => builder.serviceOf(each));
    },
    extensions,
  };
}

function translationOptionsOf(options: LoadOptions): Options {
  const { int64, well_known_types, struct, names, oneof, dialect } = TRANSLATION_CHOICES;
  checkOptions('the options of loadDescriptors', options, {
    int64: [...int64],
    jstype: flag,
    wellKnownTypes: [...well_known_types],
    struct: [...struct],
    names: [...names],
    oneof: [...oneof],
    dialect: [...dialect],
  });
  return {
    int64: options.int64 ?? int64[0],
    jstype: options.jstype ? 'true' : 'false',
    well_known_types: options.wellKnownTypes ?? well_known_types[0],
    struct: options.struct ?? struct[0],
    names: options.names ?? names[0],
    oneof: options.oneof ?? oneof[0],
    dialect: options.dialect ?? dialect[0],
    enum_prefix: 'keep',
  };
}

/** Takes the name with or without the dot in front that descriptors give it. */
function find<Entry>(kind: string, entries: ReadonlyMap<string, Entry>, given: string): Entry {
  const name = String(given).replace(/^\./, '');
  const entry = entries.get(name);
  if (entry) return entry;
  const known = [...entries.keys()];
  const near = known.find((each) => each.endsWith(`.${name}`)) ?? nearName(name, known);
  const hint = near ? `. Did you mean ${JSON.stringify(near)}?` : '';
  const noun = kind === 'type' ? 'message' : kind;
  return wrongArgument(kind, `the descriptors have no ${noun} ${describe(given)}${hint}`);
}
