import type { CompileMode } from '../compile/compiler.js';
import type { CompatibilityLevel, Dialect } from '../types/options.js';

/** The options of `RuntimeTypeModel.create` and `model.configure`. */
export interface ModelOptions {
  /** How serializers are built. The default is `'auto'`. */
  compile?: CompileMode | undefined;
  /** The dialect of contracts that name none. The default is `'protobuf-net'`. */
  dialect?: Dialect | undefined;
  /** The level of contracts and members that name none. The default is 200. */
  compatibilityLevel?: CompatibilityLevel | undefined;
  /** At level 200, mark dates as UTC, so that .NET does not read them as `Unspecified`. */
  includeDateTimeKind?: boolean | undefined;
  /** Pass false to write zeros, in the contracts that do not say. The default is true. */
  useImplicitZeroDefaults?: boolean | undefined;
  /** Promise that constructors only set members, in the contracts that do not say. */
  pureConstructor?: boolean | undefined;
  /** Refuse to write an object with a key that its class does not know. */
  strict?: boolean | undefined;
  /** Read `'bytes'` as views of the input and not as copies. They change when the input does. */
  bytesAsViews?: boolean | undefined;
  /** How deep messages, subtype levels and unknown groups may nest. The default is 512. */
  maxDepth?: number | undefined;
  /** The most bytes in one message, written or read. The default is 256 MiB. */
  maxMessageSize?: number | undefined;
  /** The most messages and collection items read from one message. The default is 16 million. */
  maxElements?: number | undefined;
  /**
   * The most bytes of memory that one read may build, by an estimate. The default is two thirds of
   * the heap's limit, or 1 GiB where the host does not tell.
   */
  maxMemory?: number | undefined;
}

export const DEFAULT_OPTIONS: Required<ModelOptions> = {
  compile: 'auto',
  dialect: 'protobuf-net',
  compatibilityLevel: 200,
  includeDateTimeKind: false,
  useImplicitZeroDefaults: true,
  pureConstructor: false,
  strict: false,
  bytesAsViews: false,
  maxDepth: 512,
  maxMessageSize: 256 * 2 ** 20,
  maxElements: 16_000_000,
  // It stands for a share of the heap.
  maxMemory: 0,
};

/** The options that change the bytes. */
export const WIRE_OPTIONS = [
  'dialect',
  'compatibilityLevel',
  'includeDateTimeKind',
  'useImplicitZeroDefaults',
];
