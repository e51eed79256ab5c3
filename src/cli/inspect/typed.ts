// What `inspect` does when a set of descriptors says what the message is.
import { ProtoError } from '../../errors/errors.js';
import { toJsonString } from '../../json/index.js';
import { RuntimeTypeModel } from '../../model/runtime-type-model.js';
import { contractMessage, rootMessage, type WireMessage } from '../../schema/fields.js';
import { loadDescriptors, type LoadedDescriptors } from '../../schema/index.js';
import { toText } from '../../text/index.js';
import type { Class } from '../../types/expressions.js';
import { ExtensionList } from '../../values/extensions/listed.js';
import { UsageError } from '../command.js';
import type { Typing } from './arguments.js';

/** One message of a loaded set, to show in a table or to print in another form. */
export class TypedView {
  private readonly set: LoadedDescriptors;
  private readonly type: Class;
  private readonly model = RuntimeTypeModel.create({ maxMessageSize: Infinity });

  constructor(descriptors: Uint8Array, { descriptors: path, type }: Typing) {
    try {
      // These options show every field as the schema has it, and round no time.
      const options = { names: 'proto', wellKnownTypes: 'messages', dialect: 'standard' } as const;
      this.set = loadDescriptors(descriptors, options);
      this.type = this.set.type(type);
    } catch (error) {
      if (!(error instanceof ProtoError)) throw error;
      throw new UsageError(
        `cannot use ${path}: ${error.message.replace(/^Cannot (call|use) [\w ]+: /, '')}`,
      );
    }
  }

  /** The fields by number. The extensions are added to them, which only this view's model sees. */
  fields(): WireMessage {
    const snapshot = this.model.catalog.current();
    const { planner } = snapshot;
    for (const extension of this.set.extensions) {
      const { number } = extension;
      const { extendee } = extension.declaration() as { extendee: Class };
      const { key, member } = new ExtensionList([extension], snapshot).find(extendee, number)!;
      const field = { number, name: key, subject: key, value: member.value };
      contractMessage(planner.planClass(extendee), planner).add([field]);
    }
    const { plan, name } = snapshot.rootOf(this.type);
    return rootMessage(plan, name, planner);
  }

  /** Unknown fields are printed too, since they are the sign of a wrong type. */
  print(bytes: Uint8Array, form: 'json' | 'text'): string {
    const { set, type, model } = this;
    const options = {
      model,
      types: set.types,
      extensions: set.extensions,
      keepUnknownFields: true,
    };
    const message = model.deserialize(type, bytes);
    return form === 'json'
      ? toJsonString(type, message, { ...options, indent: 2 })
      : toText(type, message, options);
  }
}
