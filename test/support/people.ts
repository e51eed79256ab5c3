import { ProtoContract, ProtoInclude, ProtoMember } from 'protocontract';

@ProtoContract()
export class Address {
  @ProtoMember(1, 'string') line1?: string;
  @ProtoMember(2, 'string') line2?: string;
}

@ProtoContract()
@ProtoInclude(10, () => Male)
@ProtoInclude(11, () => Female)
export class Person {
  @ProtoMember(1, 'int32') id = 0;
  @ProtoMember(2, 'string') name?: string;
  @ProtoMember(3, () => Address) address?: Address;
}

@ProtoContract()
export class Male extends Person {}

@ProtoContract()
export class Female extends Person {
  @ProtoMember(1, 'int32') rank = 0;
}

export const make = <T extends object>(type: new () => T, values: Partial<T>) =>
  Object.assign(new type(), values);
