import {
  type ContractOptions,
  DataFormat,
  type MemberOptions,
  ProtoContract,
  ProtoMember,
} from 'protocontract';
import { type Twin, make, mapExamples } from './twin';

export interface HolderTwin extends Twin {
  hold(value: unknown): object;
}

interface Attributes {
  number?: number;
  contract?: ContractOptions;
  needsV3?: boolean;
}

/** The twin of a generic class in Holders.cs: one member of any type, with these options. */
function holder(name: string, options: MemberOptions = {}, attributes: Attributes = {}) {
  return (inner: Twin): HolderTwin => {
    const memberOptions = { ...inner.member, ...options };

    @ProtoContract(attributes.contract)
    class Holder {
      @ProtoMember(attributes.number ?? 1, inner.type as never, memberOptions) value?: never;
    }

    const hold = (value: unknown) => make(Holder, { value: value as never });
    return {
      csharp: `${name}<${inner.csharp}>`,
      variant: inner.variant,
      type: Holder,
      arbitrary: inner.arbitrary.map(hold),
      examples: mapExamples(inner, hold),
      needsV3: inner.needsV3 || attributes.needsV3,
      hold,
    };
  };
}

const v3 = { needsV3: true };
const at240: Attributes = { ...v3, contract: { compatibilityLevel: 240 } };
const at300: Attributes = { ...v3, contract: { compatibilityLevel: 300 } };

export const plain = holder('Plain');
export const required = holder('Required', { isRequired: true });
export const lastField = holder('LastField', {}, { number: 2 ** 29 - 1 });
export const overwrite = holder('Overwrite', { overwriteList: true });

export const zigZag = holder('ZigZag', { dataFormat: DataFormat.ZigZag });
export const twosComplement = holder('TwosComplement', { dataFormat: DataFormat.TwosComplement });
export const fixed = holder('Fixed', { dataFormat: DataFormat.FixedSize });
export const group = holder('Group', { dataFormat: DataFormat.Group });
export const wellKnown = holder('WellKnown', { dataFormat: DataFormat.WellKnown });

// For 'sint32', 'fixed64' and the like, which carry the format in their name.
export const zigZagByName = holder('ZigZag');
export const fixedByName = holder('Fixed');

export const packed = holder('Packed', { isPacked: true });
export const packedZigZag = holder('PackedZigZag', {
  isPacked: true,
  dataFormat: DataFormat.ZigZag,
});
export const packedFixed = holder('PackedFixed', {
  isPacked: true,
  dataFormat: DataFormat.FixedSize,
});

export const mapFormats = holder('MapFormats', {
  keyFormat: DataFormat.ZigZag,
  valueFormat: DataFormat.FixedSize,
});
export const mapOfGroups = holder('MapOfGroups', { valueFormat: DataFormat.Group });
export const mapDisabled = holder('MapDisabled');

export const level240 = holder('Level240', {}, at240);
export const level300 = holder('Level300', {}, at300);
export const level300Fixed = holder('Level300Fixed', { dataFormat: DataFormat.FixedSize }, at300);
export const level300Group = holder('Level300Group', { dataFormat: DataFormat.Group }, at300);
export const level300Member = holder('Level300Member', { compatibilityLevel: 300 }, v3);
export const level200Member = holder('Level200Member', { compatibilityLevel: 200 }, at300);

export const wrapped = holder('Wrapped', { nullWrappedValue: true }, v3);
export const wrappedGroup = holder('WrappedGroup', { nullWrappedValue: 'group' }, v3);
export const wrappedZigZag = holder(
  'WrappedZigZag',
  { nullWrappedValue: true, dataFormat: DataFormat.ZigZag },
  v3,
);
export const wrapped300 = holder('Wrapped300', { nullWrappedValue: true }, at300);
export const wrappedCollection = holder('WrappedCollection', { nullWrappedCollection: true }, v3);
export const wrappedPackedGroup = holder(
  'WrappedPackedGroup',
  { nullWrappedCollection: 'group', isPacked: true },
  v3,
);
export const wrappedBoth = holder(
  'WrappedBoth',
  { nullWrappedValue: true, nullWrappedCollection: true },
  v3,
);
