// What the printer does with source, done with values: a description becomes a class or a service.
import type { MemberOptions } from '../../contracts/options.js';
import { declare, madeClasses } from '../../contracts/registry.js';
import { defineContract } from '../../model/meta-type.js';
import { shortLivedClasses } from '../../model/roots.js';
import type { Method } from '../../service/methods.js';
import { defineService, type Service } from '../../service/service.js';
import { asString } from '../../types/as-text.js';
import { cached } from '../../types/cache.js';
import { unshared } from '../../types/codec.js';
import {
  asNumber,
  enumOf,
  mapOf,
  type Class,
  type TypeExpression,
} from '../../types/expressions.js';
import { getExtension } from '../../values/extensions/get-extension.js';
import type { DeclaredExtension } from '../../values/extensions/listed.js';
import { setExtension } from '../../values/extensions/set-extension.js';
import { defineJsonNames } from '../enums.js';
import { VALUE_OPTIONS } from '../get-option.js';
import { jsonObject, jsonValue } from '../json-value.js';
import { describeClass } from '../translate/classes.js';
import { heldConstant, int64FormOf } from '../translate/defaults.js';
import type {
  Constant,
  EnumDescription,
  MemberDescription,
  Reference,
  TypeDescription,
} from '../translate/description.js';
import { Hierarchy, type Context } from '../translate/hierarchy.js';
import { describeExtension, describeService } from '../translate/modules.js';
import type { Options } from '../translate/options.js';
import type {
  Extension,
  Message,
  Named,
  Schema,
  Service as ServiceEntry,
} from '../translate/schema.js';

/** An extension of a loaded set. It has the form of one that the plugin exports. */
export interface LoadedExtension extends DeclaredExtension {
  /** What the schema says that the extension stands for while it is not set. */
  readonly default?: unknown;
  /** Gives a copy of the value. An extension that is not set is undefined, or an empty list. */
  get(message: object): unknown;
  /** Replaces the value. Undefined removes it. */
  set(message: object, value: unknown): void;
}

type Properties = Record<string, unknown>;

/** Makes the classes, services and extensions of one schema, each when it is first needed. */
export class Builder {
  private readonly hierarchy: Hierarchy;
  private readonly classes = new Map<Message, Class>();
  private readonly enums = new Map<string, TypeExpression>();
  private readonly services = new Map<ServiceEntry, Service>();

  constructor(
    private readonly schema: Schema,
    private readonly options: Options,
  ) {
    this.hierarchy = new Hierarchy(schema, options.dialect);
  }

  classOf(message: Message): Class {
    return cached(this.classes, message, () => this.createClass(message));
  }

  serviceOf(service: ServiceEntry): Service {
    return cached(this.services, service, () => {
      const { name, methods, meta } = describeService(service, this.contextOf(service));
      const entries = methods.map((method): [string, Method] => [
        method.key,
        {
          name: method.name,
          request: this.expressionOf(method.request, true),
          response: this.expressionOf(method.response as TypeDescription, true),
          requestStream: method.requestStream,
          responseStream: method.responseStream,
          meta: method.meta,
        },
      ]);
      return defineService(name, Object.fromEntries(entries), { meta });
    });
  }

  extensionOf(extension: Extension): LoadedExtension {
    const { number } = extension.descriptor;
    const create = () => {
      const { identifier, extended, type, options, fallback } = describeExtension(
        extension,
        this.contextOf(extension),
      );
      return {
        type: this.expressionOf(type, true),
        options: { ...given(options), extendee: this.classAt(extended) },
        fallback: fallback === undefined ? undefined : this.held(fallback, type, identifier),
      };
    };
    let made: ReturnType<typeof create> | undefined;
    const parts = () => (made ??= create());
    return {
      name: extension.fullName.slice(1),
      number,
      get default() {
        return parts().fallback;
      },
      declaration: () => ({ type: parts().type, ...parts().options }),
      get: (message) => getExtension(message, number, parts().type, parts().options),
      set: (message, value) => setExtension(message, number, parts().type, value, parts().options),
    };
  }

  private contextOf({ file }: Named): Context {
    return { file, schema: this.schema, hierarchy: this.hierarchy, options: this.options };
  }

  private classAt({ fullName }: Reference): Class {
    return this.classOf(this.schema.types.get(fullName!) as Message);
  }

  private createClass(message: Message): Class {
    const { identifier, base, options, includes, ...description } = describeClass(
      message,
      this.contextOf(message),
    );
    const members = description.members as readonly MemberDescription[];
    const held = (value: Constant, { type, property }: MemberDescription): Constant =>
      this.held(value, type, `${identifier}.${property}`);
    const initializers = members.map((member): Initializer => {
      const { property, type, initial, union } = member;
      if (union) return [union.property, () => undefined];
      if (type.kind === 'list') return [property, () => []];
      if (type.kind === 'map') return [property, () => new Map()];
      const value = initial == null ? initial : held(initial as Constant, member);
      return [property, () => unshared(value)];
    });
    const type = newClass(identifier, base && this.classAt(base), initializers);
    const defaults = members.flatMap((member) =>
      member.fallback === undefined ? [] : [[member.property, held(member.fallback, member)]],
    );
    if (defaults.length > 0) Object.assign(type, { defaults: Object.fromEntries(defaults) });
    shortLivedClasses.add(type);
    madeClasses.add(type);
    const contract = defineContract(type as Class<Properties>, options);
    for (const member of members) {
      const { defaultValue } = member.options;
      const own = given(member.options);
      if (defaultValue !== undefined) own.defaultValue = held(defaultValue, member);
      const expression = this.expressionOf(member.type);
      const { number, property, union } = member;
      if (!union) contract.add(number, property, expression, own);
      else
        contract.addOneof(
          union.property,
          { [property]: [number, expression, own] },
          { name: union.name },
        );
    }
    for (const { number, target, options = {} } of includes) {
      declare(type).subTypes.push({ number, type: () => this.classAt(target), options });
    }
    return type;
  }

  private held(value: Constant, type: TypeDescription, subject: string): Constant {
    return heldConstant(value, { type, subject }, this.options.int64);
  }

  /** A member names a class through a function, so that making one class makes no other. */
  private expressionOf(type: TypeDescription, makesClass = false): TypeExpression {
    switch (type.kind) {
      case 'named': {
        const form = int64FormOf(type, this.options.int64);
        if (form === 'number') return asNumber(type.name as 'int64');
        return form === 'string' ? asString(type.name as 'int64') : type.name;
      }
      case 'class':
        return makesClass ? this.classAt(type.target) : () => this.classAt(type.target);
      case 'enum':
        return cached(this.enums, type.target.name, () => newEnum(type.target));
      case 'list':
        return [this.expressionOf(type.item, makesClass)];
      case 'map':
        return mapOf(this.expressionOf(type.key), this.expressionOf(type.value));
      case 'jsonValue':
        return jsonValue;
      case 'jsonObject':
        return jsonObject;
      default:
        throw new TypeError(`No descriptor becomes a ${type.kind}`);
    }
  }
}

/** A copy without what is undefined, which the printer leaves out too. */
function given(options: MemberOptions): MemberOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

type Initializer = readonly [property: string, create: () => unknown];

function newClass(name: string, base: Class | undefined, initializers: Initializer[]): Class {
  const initialize = (instance: object): void => {
    for (const [property, create] of initializers) (instance as Properties)[property] = create();
  };
  // A class takes its name from the key that it is made under, with no need of eval.
  const named = base
    ? {
        [name]: class extends (base as new () => object) {
          constructor() {
            super();
            initialize(this);
          }
        },
      }
    : {
        [name]: class {
          constructor() {
            initialize(this);
          }
        },
      };
  return named[name];
}

function newEnum({ name, values }: EnumDescription): TypeExpression {
  const table = <Entry>(entryOf: (value: (typeof values)[number]) => Entry | undefined) =>
    Object.fromEntries(
      values.flatMap((each) => {
        const entry = entryOf(each);
        return entry === undefined ? [] : [[each.identifier, entry] as const];
      }),
    );
  const object = table(({ value }) => value as number);
  const jsonNames = table(({ jsonName }) => jsonName);
  if (Object.keys(jsonNames).length > 0) defineJsonNames(object, jsonNames);
  Object.defineProperty(object, VALUE_OPTIONS, { value: table(({ meta }) => meta?.protoOptions) });
  return enumOf(object, name);
}
