import { mapOf, ProtoContract, ProtoMember } from 'protocontract';
import { clientStreaming, defineService, unary } from 'protocontract/service';

/** Two bytes on the wire, and several hundred in memory. */
@ProtoContract()
export class Shelf {
  @ProtoMember(1, mapOf('string', 'int32')) stock = new Map<string, number>();
  @ProtoMember(2, mapOf('string', 'int32')) prices = new Map<string, number>();
  @ProtoMember(3, mapOf('string', 'string')) labels = new Map<string, string>();
}

export const Shelves = defineService('Demo.Shelves', {
  hold: unary([Shelf], 'int32'),
  count: unary([Shelf], 'int32'),
  countAll: clientStreaming([Shelf], 'int32'),
});
