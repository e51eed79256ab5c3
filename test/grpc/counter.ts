import { ProtoContract, ProtoMember } from 'protocontract';
import {
  byteStream,
  clientStreaming,
  defineService,
  duplexStreaming,
  Empty,
  serverStreaming,
  unary,
} from 'protocontract/service';

@ProtoContract()
export class Count {
  @ProtoMember(1, 'int32') value = 0;
}

export const Counter = defineService('Demo.Counter', {
  ping: unary(Empty, Empty),
  one: unary(Count, Count),
  down: serverStreaming(Count, Count),
  up: clientStreaming(Count, Count),
  both: duplexStreaming(Count, Count),
  download: byteStream(Count),
});
