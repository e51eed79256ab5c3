import { describe } from '../../errors/describe.js';
import { TypeModel } from '../../model/type-model.js';
import type { ValuePlan } from '../../plan/plan.js';
import { wireNameOf, type Service } from '../../service/service.js';
import { simpleName } from '../names.js';
import type { FileDefinition } from './definitions.js';
import type { FileBuilder } from './file-builder.js';
import { checkName, refuse } from './names.js';
import type { SchemaOptions } from './options.js';

const RENAME = 'Give it another in defineService';

/** The package and the model that services dictate, since clients must reach the same paths. */
export function optionsFor(services: readonly Service[], given: SchemaOptions): SchemaOptions {
  let { package: name, model } = given;
  for (const service of services) {
    const subject = `the service ${service.name}`;
    const steps = service.name.split('.');
    for (const step of steps) checkName(step, subject, RENAME);
    const own = steps.slice(0, -1).join('.');
    if ((name ??= own) !== own) {
      const reason = `its package is part of its path, and is ${describe(own)} where the file's is ${describe(name)}`;
      refuse(subject, `${reason}. Write a file for each package, with no package option`);
    }
    if (given.model) continue;
    if (
      service.model !== services[0].model ||
      (service.model && !(service.model instanceof TypeModel))
    ) {
      refuse(
        subject,
        "its model is precompiled, or differs from another service's. Set the model option",
      );
    }
    model = service.model as TypeModel | undefined;
  }
  return { ...given, package: name, model };
}

export function typesOf({ methods }: Service): unknown[] {
  return Object.values(methods).flatMap(({ request, response, isByteStream }) =>
    isByteStream ? [request] : [request, response],
  );
}

export function claimService({ name }: Service, file: FileDefinition): void {
  file.scope.claim(simpleName(name), `the service ${name}`, RENAME);
}

export function addService(
  service: Service,
  builder: FileBuilder,
  planOf: (type: unknown) => ValuePlan,
): void {
  const name = simpleName(service.name);
  const methods = Object.entries(service.methods).map(([key, method]) => {
    const wireName = wireNameOf(key, method);
    checkName(wireName, `${service.name}.${key}`, "Set another with the method's name option");
    return {
      name: wireName,
      request: builder.messageFor(planOf(method.request)),
      response: method.isByteStream
        ? builder.imported('.google.protobuf.BytesValue')
        : builder.messageFor(planOf(method.response)),
      requestStream: method.requestStream,
      responseStream: method.responseStream,
    };
  });
  builder.file.services.push({ name, methods });
}
