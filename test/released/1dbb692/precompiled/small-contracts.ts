import { ProtoContract, ProtoInclude, ProtoMember } from 'protocontract';

@ProtoContract()
@ProtoInclude(10, () => Dog)
export class Pet {
  @ProtoMember(1, 'string') name?: string;
  @ProtoMember(2, 'double') weight = 0;
}

@ProtoContract()
export class Dog extends Pet {
  @ProtoMember(1, ['string']) tricks: string[] = [];
}

@ProtoContract()
export class Home {
  @ProtoMember(1, 'int32') id = 0;
  @ProtoMember(2, [Pet]) pets: Pet[] = [];
  @ProtoMember(3, ['int32'], { isPacked: true }) rooms: number[] = [];
}
