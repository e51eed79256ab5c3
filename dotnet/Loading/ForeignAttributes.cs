using System.Collections.Immutable;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

/// <summary>
/// One attribute whose type cannot be loaded, such as [ScriptIgnore] of the .NET Framework, hides all its
/// neighbours from reflection. On an assembly, it would keep protobuf-net from reading any contract.
/// </summary>
static class ForeignAttributes
{
    /// <summary>A copy of the assembly with a harmless attribute in the place of each such one, or null if it has none.</summary>
    public static byte[]? Replace(string file, Func<string, string, bool> canLoad)
    {
        var bytes = File.ReadAllBytes(file);
        using var image = new PEReader(ImmutableArray.Create(bytes));
        var metadata = image.GetMetadataReader();
        var byType = metadata.CustomAttributes.ToLookup(handle => TypeOf(metadata, handle));
        var harmless = byType.FirstOrDefault(each => each.Key?.Name == "System.Runtime.CompilerServices.CompilationRelaxationsAttribute");
        var foreign = byType.Where(each => each.Key is var (assembly, name) && !MattersToProtobufNet(name) && !canLoad(assembly, name)).ToList();
        if (harmless == null || foreign.Count == 0) return null;

        // A row ends in a constructor and its arguments (ECMA-335, II.22.10), whose widths depend on the tables (II.24.2.6).
        var methods = Math.Max(metadata.GetTableRowCount(TableIndex.MethodDef), metadata.GetTableRowCount(TableIndex.MemberRef));
        var width = (methods < 1 << 13 ? 2 : 4) + (metadata.GetHeapSize(HeapIndex.Blob) < 1 << 16 ? 2 : 4);
        int TailOf(CustomAttributeHandle handle) =>
            image.PEHeaders.MetadataStartOffset + metadata.GetTableMetadataOffset(TableIndex.CustomAttribute) +
            MetadataTokens.GetRowNumber(handle) * metadata.GetTableRowSize(TableIndex.CustomAttribute) - width;
        foreach (var handle in foreign.SelectMany(each => each)) Array.Copy(bytes, TailOf(harmless.First()), bytes, TailOf(handle), width);
        return bytes;
    }

    /// <summary>Without these, a contract would look like another, or a service like none.</summary>
    static bool MattersToProtobufNet(string name) =>
        name.StartsWith("ProtoBuf.") || name is "System.ServiceModel.ServiceContractAttribute" or "System.ServiceModel.OperationContractAttribute";

    static (string Assembly, string Name)? TypeOf(MetadataReader metadata, CustomAttributeHandle handle)
    {
        if (metadata.GetCustomAttribute(handle).Constructor is not { Kind: HandleKind.MemberReference } constructor ||
            metadata.GetMemberReference((MemberReferenceHandle)constructor).Parent is not { Kind: HandleKind.TypeReference } parent) return null;
        var type = metadata.GetTypeReference((TypeReferenceHandle)parent);
        if (type.ResolutionScope.Kind != HandleKind.AssemblyReference) return null;
        var assembly = metadata.GetAssemblyReference((AssemblyReferenceHandle)type.ResolutionScope);
        return (metadata.GetString(assembly.Name), Names.Qualify(metadata.GetString(type.Namespace), metadata.GetString(type.Name)));
    }
}
