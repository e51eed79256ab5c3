// One member each, with one set of attributes. Twins of ../../twins/holders.ts.
using ProtoBuf;

[ProtoContract]
public class Plain<T> { [ProtoMember(1)] public T Value; }

[ProtoContract]
public class Required<T> { [ProtoMember(1, IsRequired = true)] public T Value; }

[ProtoContract]
public class ZigZag<T> { [ProtoMember(1, DataFormat = DataFormat.ZigZag)] public T Value; }

[ProtoContract]
public class TwosComplement<T> { [ProtoMember(1, DataFormat = DataFormat.TwosComplement)] public T Value; }

[ProtoContract]
public class Fixed<T> { [ProtoMember(1, DataFormat = DataFormat.FixedSize)] public T Value; }

[ProtoContract]
public class Group<T> { [ProtoMember(1, DataFormat = DataFormat.Group)] public T Value; }

[ProtoContract]
public class WellKnown<T> { [ProtoMember(1, DataFormat = DataFormat.WellKnown)] public T Value; }

[ProtoContract]
public class Packed<T> { [ProtoMember(1, IsPacked = true)] public T Value; }

[ProtoContract]
public class PackedZigZag<T> { [ProtoMember(1, IsPacked = true, DataFormat = DataFormat.ZigZag)] public T Value; }

[ProtoContract]
public class PackedFixed<T> { [ProtoMember(1, IsPacked = true, DataFormat = DataFormat.FixedSize)] public T Value; }

[ProtoContract]
public class Overwrite<T> { [ProtoMember(1, OverwriteList = true)] public T Value; }

[ProtoContract]
public class MapFormats<T> { [ProtoMember(1), ProtoMap(KeyFormat = DataFormat.ZigZag, ValueFormat = DataFormat.FixedSize)] public T Value; }

[ProtoContract]
public class MapOfGroups<T> { [ProtoMember(1), ProtoMap(ValueFormat = DataFormat.Group)] public T Value; }

[ProtoContract]
public class MapDisabled<T> { [ProtoMember(1), ProtoMap(DisableMap = true, KeyFormat = DataFormat.ZigZag)] public T Value; }

[ProtoContract]
public class LastField<T> { [ProtoMember(536870911)] public T Value; }

#if !V2
[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level240)]
public class Level240<T> { [ProtoMember(1)] public T Value; }

[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level300)]
public class Level300<T> { [ProtoMember(1)] public T Value; }

[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level300)]
public class Level300Fixed<T> { [ProtoMember(1, DataFormat = DataFormat.FixedSize)] public T Value; }

[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level300)]
public class Level300Group<T> { [ProtoMember(1, DataFormat = DataFormat.Group)] public T Value; }

[ProtoContract]
public class Level300Member<T> { [ProtoMember(1), CompatibilityLevel(CompatibilityLevel.Level300)] public T Value; }

[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level300)]
public class Level200Member<T> { [ProtoMember(1), CompatibilityLevel(CompatibilityLevel.Level200)] public T Value; }

[ProtoContract]
public class Wrapped<T> { [ProtoMember(1), NullWrappedValue] public T Value; }

[ProtoContract]
public class WrappedGroup<T> { [ProtoMember(1), NullWrappedValue(AsGroup = true)] public T Value; }

[ProtoContract]
public class WrappedZigZag<T> { [ProtoMember(1, DataFormat = DataFormat.ZigZag), NullWrappedValue] public T Value; }

[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level300)]
public class Wrapped300<T> { [ProtoMember(1), NullWrappedValue] public T Value; }

[ProtoContract]
public class WrappedCollection<T> { [ProtoMember(1), NullWrappedCollection] public T Value; }

[ProtoContract]
public class WrappedPackedGroup<T> { [ProtoMember(1, IsPacked = true), NullWrappedCollection(AsGroup = true)] public T Value; }

[ProtoContract]
public class WrappedBoth<T> { [ProtoMember(1), NullWrappedValue, NullWrappedCollection] public T Value; }
#endif
