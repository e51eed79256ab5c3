import {
  camelCase,
  Names,
  type MethodDescription,
  type ServiceDescription,
  type TypeDescription,
} from '../../print/index.js';
import type { Operation, Service, WireShape } from '../description.js';
import { commentsOf, type Catalog } from './catalog.js';
import { asIdentifier } from './naming.js';

export function describeService(service: Service, catalog: Catalog): ServiceDescription {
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
