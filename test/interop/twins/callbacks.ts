import fc from 'fast-check';
import {
  ProtoAfterDeserialization,
  ProtoAfterSerialization,
  ProtoBeforeDeserialization,
  ProtoBeforeSerialization,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
} from 'protocontract';
import type { Twin } from './twin';

@ProtoContract()
@ProtoInclude(10, () => TracedChild)
export class Traced {
  @ProtoMember(1, ['string']) trace: string[] = [];

  @ProtoBeforeSerialization()
  beforeWrite() {
    this.trace.push('before write');
  }

  @ProtoAfterSerialization()
  afterWrite() {
    this.trace.push('after write');
  }

  @ProtoBeforeDeserialization()
  beforeRead() {
    this.trace.push('before read');
  }

  @ProtoAfterDeserialization()
  afterRead() {
    this.trace.push('after read');
  }
}

@ProtoContract()
export class TracedChild extends Traced {
  @ProtoAfterDeserialization()
  afterChildRead() {
    this.trace.push('after child read');
  }
}

/** Each callback changes the value, so only corners use it. */
export const traced: Twin = {
  csharp: 'Traced',
  type: Traced,
  arbitrary: fc.constant(new Traced()),
  examples: {},
};
