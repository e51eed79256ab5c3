using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

/// <summary>Reads doc comments from the XML file that a build puts beside an assembly.</summary>
class Docs(Assemblies assemblies)
{
    readonly Dictionary<Assembly, ILookup<string, XElement>> files = [];

    public Comment? Of(MemberInfo member)
    {
        var text = TextOf(member);
        var obsolete = member.CustomAttributes.FirstOrDefault(each => each.AttributeType == typeof(ObsoleteAttribute));
        var advice = obsolete == null ? null : obsolete.ConstructorArguments.FirstOrDefault().Value as string ?? "";
        return text == null && advice == null ? null : new(text, advice);
    }

    string? TextOf(MemberInfo member)
    {
        var type = member as Type ?? member.DeclaringType!;
        var owner = (type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName!.Replace('+', '.');
        var key = member switch
        {
            Type => $"T:{owner}",
            FieldInfo => $"F:{owner}.{member.Name}",
            PropertyInfo => $"P:{owner}.{member.Name}",
            _ => $"M:{owner}.{member.Name}",
        };
        if (EntriesOf(type.Assembly)[key].FirstOrDefault() is not { } entry) return null;
        if (entry.Element("inheritdoc") != null && entry.Element("summary") == null)
        {
            return type.BaseType.Lineage().Concat(type.GetInterfaces())
                .SelectMany(each => member is Type ? [each] : each.GetMember(member.Name, Reflect.Any))
                .Select(TextOf).FirstOrDefault(inherited => inherited != null);
        }
        var sections = entry.Elements().Where(each => each.Name.LocalName is "summary" or "remarks" or "value");
        var lines = string.Join("\n\n", sections.Select(Render)).Split('\n').Select(line => line.Trim());
        var text = Regex.Replace(string.Join('\n', lines), "\n{3,}", "\n\n").Trim();
        return text == "" ? null : text;
    }

    static string Render(XNode node)
    {
        if (node is not XElement element) return (node as XText)?.Value ?? "";
        var inner = string.Concat(element.Nodes().Select(Render));
        string? Attribute(string name) => element.Attribute(name)?.Value;
        return element.Name.LocalName switch
        {
            "c" => $"`{inner}`",
            "code" => $"\n```\n{inner.Trim()}\n```\n",
            "para" => $"\n\n{inner}\n\n",
            "br" => "\n",
            "item" => $"\n- {inner.Trim()}",
            "term" => $"{inner}: ",
            _ when Attribute("href") is { } address => inner == "" ? address : $"[{inner}]({address})",
            _ when inner == "" && (Attribute("cref") ?? Attribute("langword") ?? Attribute("name")) is { } name =>
                $"`{name.Split('(', '`', '{')[0].Split('.', ':')[^1]}`",
            _ => inner,
        };
    }

    ILookup<string, XElement> EntriesOf(Assembly assembly)
    {
        if (files.TryGetValue(assembly, out var entries)) return entries;
        var path = Path.ChangeExtension(assemblies.FileOf(assembly), ".xml");
        try
        {
            var members = File.Exists(path) ? XDocument.Load(path, LoadOptions.PreserveWhitespace).Descendants("member") : [];
            return files[assembly] = members.ToLookup(member => $"{member.Attribute("name")?.Value}".Split('(')[0]);
        }
        catch (XmlException error)
        {
            throw new Failure($"the doc comments in {path} cannot be read: {error.Message}");
        }
    }
}
