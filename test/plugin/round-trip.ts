// Schemas become classes, and the classes schemas again. buf compiles both, and is the judge.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  createFileRegistry,
  fromBinary,
  type DescEnum,
  type DescField,
  type DescFile,
  type DescMessage,
} from '@bufbuild/protobuf';
import { nestedTypes } from '@bufbuild/protobuf/reflect';
import { Edition, FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { enumOf } from 'protocontract';
import { getProto } from 'protocontract/schema';
import { buf } from '../support/buf';
import type { Workspace } from './workspace';

const SYNTAXES = { [Edition.EDITION_PROTO2]: 'proto2', [Edition.EDITION_PROTO3]: 'proto3' };

function compile(workspace: Workspace, input: string) {
  const image = join(workspace.folder, 'image.binpb');
  buf(['build', input, '--exclude-source-info', '-o', image]);
  return createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(image)));
}

const pathOf = (type: DescMessage | DescEnum): string =>
  type.typeName.slice(type.file.proto.package ? type.file.proto.package.length + 1 : 0);

/** Well-known types are imported. Others are copied, on a clash into a message named as their package. */
function nameOf(type: DescMessage | DescEnum | undefined) {
  if (!type) return undefined;
  if (type.file.name.startsWith('google/protobuf/')) return type.typeName;
  return pathOf(type).replace(/^(google_\w+|grafeas_\w+|common)\./, '');
}

function outlineOfField(field: DescField) {
  const { name, number, jsonName, fieldKind, presence, scalar, proto } = field;
  return {
    ...{ name, number, jsonName, fieldKind, presence, scalar },
    type: nameOf(field.message ?? field.enum),
    oneof: field.oneof?.name,
    default: proto.defaultValue,
    mapKey: field.fieldKind === 'map' && field.mapKey,
    packed: field.fieldKind === 'list' && field.packed,
    isGroup: 'delimitedEncoding' in field && field.delimitedEncoding,
  };
}

/** All that a file says about the wire, the names and the defaults. */
function outlineOf(file: DescFile, extensions: (message: DescMessage) => number[]) {
  const outline: Record<string, unknown> = {};
  for (const type of nestedTypes(file)) {
    if (type.kind === 'enum') {
      outline[pathOf(type)] = type.values.map(({ name, number }) => `${name} = ${number}`);
    } else if (type.kind === 'message') {
      outline[pathOf(type)] = type.fields
        .filter(({ number }) => !extensions(type).includes(number))
        .sort((a, b) => a.number - b.number)
        .map(outlineOfField);
    } else if (type.kind === 'service') {
      outline[type.name] = type.methods.map(({ name, methodKind, input, output }) => [
        name,
        methodKind,
        nameOf(input),
        nameOf(output),
      ]);
    }
  }
  return outline;
}

function exportAgain(file: DescFile, module: Record<string, never>): string {
  const types = [...nestedTypes(file)].flatMap((type) => {
    if (type.kind === 'extension') return [];
    const name = type.kind === 'service' ? type.name : pathOf(type).replaceAll('.', '_');
    const exported = module[name] ?? module[`${name}_`];
    return [type.kind === 'enum' ? enumOf(exported, type.typeName) : exported];
  });
  const syntax = SYNTAXES[file.edition] ?? 'edition2023';
  return getProto(types, { syntax, package: file.proto.package });
}

/** Each of the files must say what its classes say through `getProto`. */
export function expectRoundTrip(workspace: Workspace, input: string, names: readonly string[]) {
  const originals = compile(workspace, input);
  const files = names.map((name) => originals.getFile(name)!);
  const modules = workspace.bundle(
    workspace.generate(input),
    files.map(({ name }) => name),
  );
  const again = workspace.schemas({});
  files.forEach((file, index) => {
    // Each copies the types that it uses, so they compile together only in packages of their own.
    const text = exportAgain(file, modules[index])
      .replace(`package ${file.proto.package};`, `package p${index};`)
      .replaceAll(new RegExp(`(?<=[ (])\\.${file.proto.package}\\.`, 'g'), `.p${index}.`);
    writeFileSync(join(again, `p${index}.proto`), text);
  });
  const exported = compile(workspace, again);
  files.forEach((file, index) => {
    // An extension in the file of its message comes back as an ordinary field.
    const extensions = (message: DescMessage): number[] =>
      [...nestedTypes(file)].flatMap((each) =>
        each.kind === 'extension' && pathOf(each.extendee) === pathOf(message) ? each.number : [],
      );
    const before = outlineOf(file, extensions);
    const all = outlineOf(exported.getFile(`p${index}.proto`)!, extensions);
    const after = Object.fromEntries(Object.keys(before).map((name) => [name, all[name]]));
    expect({ [file.name]: after }).toEqual({ [file.name]: before });
  });
}
