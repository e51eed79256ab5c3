import { PrefixStyle, ProtoContract, ProtoMember, Serializer } from 'protocontract';

@ProtoContract()
class Reading {
  @ProtoMember(1, 'int32') degrees = 0;
}

const readings = Serializer.for(Reading);

for (const name of ['Base128', 'Fixed32', 'Fixed32BigEndian'] as const) {
  const style = PrefixStyle[name];
  const frames = Buffer.concat(
    [20, 21].map((degrees) => readings.serializeWithLengthPrefix({ degrees }, style)),
  );
  const degrees = [...readings.deserializeItems(frames, style)].map((each) => each.degrees);
  console.log(name, frames, degrees);
}
