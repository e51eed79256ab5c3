import { create, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { buf } from '../support/buf';

/** The descriptors that buf compiles from the .proto files of a folder. */
export const setOf = (folder: string) => buf(['build', folder, '-o', '-']);

/** Descriptors that no compiler has checked, written by protobuf-es. */
export const setWith = (...file: object[]) =>
  toBinary(FileDescriptorSetSchema, create(FileDescriptorSetSchema, { file }));
