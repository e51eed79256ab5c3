// Apart from the service, so that a page can bundle them.
import { ProtoContract, ProtoInclude, ProtoMember } from 'protocontract';

@ProtoContract()
@ProtoInclude(10, () => Refund)
export class Payment {
  @ProtoMember(1, 'guid') id = '00000000-0000-0000-0000-000000000000';
  @ProtoMember(2, 'decimal') amount = '0';
  @ProtoMember(3, 'datetime') at?: Date;
}

@ProtoContract()
export class Refund extends Payment {
  @ProtoMember(1, 'string') reason?: string;
}

@ProtoContract()
export class Total {
  @ProtoMember(1, 'int32') count = 0;
  @ProtoMember(2, 'decimal') amount = '0';
}
