import fc from 'fast-check';
import { DataFormat, ProtoContract, ProtoInclude, ProtoMember } from 'protocontract';
import { list } from './collections';
import { Address, address } from './orders';
import { double, float, int, long, string } from './scalars';
import { type Twin, instances, make, maybe } from './twin';

@ProtoContract({ extensible: true })
@ProtoInclude(10, () => OldClick)
class OldEvent {
  @ProtoMember(2, 'int32') id = 0;
}

@ProtoContract({ extensible: true })
class OldClick extends OldEvent {
  @ProtoMember(2, 'int32') x = 0;
}

@ProtoContract()
@ProtoInclude(10, () => NewClick)
class NewEvent {
  @ProtoMember(1, 'string') source?: string;
  @ProtoMember(2, 'int32') id = 0;
  @ProtoMember(3, 'double') weight = 0;
  @ProtoMember(4, Address, { dataFormat: DataFormat.Group }) place?: Address;
}

@ProtoContract()
class NewClick extends NewEvent {
  @ProtoMember(1, ['int64']) times: bigint[] = [];
  @ProtoMember(2, 'int32') x = 0;
  @ProtoMember(3, 'float') pressure = 0;
}

export const oldEvent: Twin = {
  csharp: 'OldEvent',
  type: OldEvent,
  arbitrary: instances(OldClick, { id: int.arbitrary, x: int.arbitrary }),
  examples: { 'nothing unknown': make(OldClick, { id: 1, x: 2 }) },
  needsV3: true,
};

const ofEvent = {
  source: maybe(string.arbitrary),
  id: int.arbitrary,
  weight: double.arbitrary,
  place: maybe(address.arbitrary),
};

export const newEvent: Twin = {
  csharp: 'NewEvent',
  type: NewEvent,
  arbitrary: fc.oneof(
    instances(NewEvent, ofEvent),
    instances(NewClick, {
      ...ofEvent,
      times: list(long).arbitrary,
      x: int.arbitrary,
      pressure: float.arbitrary,
    }),
  ),
  examples: {
    full: make(NewClick, {
      source: 'a',
      id: 1,
      weight: 2,
      place: new Address(),
      times: [3n, 4n],
      x: 5,
      pressure: 6,
    }),
  },
};
