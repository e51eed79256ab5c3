// The twin of grpc-peer/Archive.cs.
import {
  byteStream,
  clientStreaming,
  defineService,
  Empty,
  serverStreaming,
  unary,
} from 'protocontract/service';
import { Payment, Total } from '../grpc/ledger-contracts';

export const Archive = defineService('Bank.Archive', {
  shout: unary('string', 'string'),
  sort: unary([Payment], [Payment]),
  download: byteStream(Total),
  watch: serverStreaming(Empty, Total),
  release: unary(Empty, Empty),
  upload: clientStreaming(Payment, Empty),
  outcome: unary(Empty, 'string'),
});

export const fileOf = (size: number) => new Uint8Array(size).map((_, index) => index % 251);
