using System.Text.RegularExpressions;
using Mono.Cecil;

namespace WaveletCodec.Source.Tests;

/// <summary>Which folders of a project use which. The root is left out: it holds both the entry points and the types that all folders share.</summary>
internal sealed partial class FolderGraph
{
    // One example of each use, to show in a failure.
    private readonly Dictionary<(string From, string To), string> uses = [];

    /// <summary>Reads the compiled code, which names every type that is used, even where the source says <c>var</c>.</summary>
    public static FolderGraph Of(Project project)
    {
        var graph = new FolderGraph();
        using var module = ModuleDefinition.ReadModule(project.Assembly);
        Dictionary<string, string> folders = FoldersOfTypes(project);
        foreach (TypeDefinition type in module.GetTypes())
        {
            foreach (TypeReference used in UsedBy(type).SelectMany(Parts).Where(used => used.Scope == module))
            {
                graph.Add(folders.GetValueOrDefault(NameOf(type)), folders.GetValueOrDefault(NameOf(used)), $"{NameOf(type)} uses {NameOf(used)}");
            }
        }

        // Constants are compiled into their users, so those are found in the source.
        var constants = module.Types.SelectMany(type => type.Fields).Where(field => field.IsLiteral)
            .ToLookup(field => $"{field.DeclaringType.Name}.{field.Name}", field => folders.GetValueOrDefault(NameOf(field.DeclaringType)));
        foreach (var (path, code) in project.Sources)
        {
            foreach (string name in MemberAccess.Matches(code).Select(match => match.Value).Where(name => constants[name].Count() == 1))
            {
                graph.Add(FolderOf(path), constants[name].Single(), $"{path} uses {name}");
            }
        }

        return graph;
    }

    public void Add(string from, string to, string example)
    {
        if (from is { Length: > 0 } && to is { Length: > 0 } && from != to)
        {
            uses.TryAdd((from, to), example);
        }
    }

    /// <summary>Every use from which other uses lead back to the user.</summary>
    public IEnumerable<string> Circular() =>
        uses.Where(use => Reaches(use.Key.To, use.Key.From, [])).Select(use => $"{use.Key.From} -> {use.Key.To}: {use.Value}").Order();

    [GeneratedRegex(@"^(?:public|internal) [a-z ]*?(?:class|struct|interface|enum|record(?: struct| class)?|delegate \S+) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration { get; }

    [GeneratedRegex(@"^namespace (.+);", RegexOptions.Multiline)]
    private static partial Regex Namespace { get; }

    [GeneratedRegex(@"(?<![\w.])[A-Z]\w*\.[A-Z]\w*")]
    private static partial Regex MemberAccess { get; }

    private static string FolderOf(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    private static Dictionary<string, string> FoldersOfTypes(Project project) =>
        project.Sources
            .SelectMany(source => Declaration.Matches(source.Value).Select(type =>
                (Name: $"{Namespace.Match(source.Value).Groups[1]}.{type.Groups[1]}", Folder: FolderOf(source.Key))))
            .Distinct()
            .ToDictionary();

    private static string NameOf(TypeReference type) => type.DeclaringType is { } outer ? NameOf(outer) : type.FullName.Split('`')[0];

    private static IEnumerable<object> UsedBy(TypeDefinition type) =>
    [
        type.BaseType, .. type.Interfaces.Select(each => each.InterfaceType), .. Constraints(type), .. type.Fields, .. type.Methods,
        .. type.Methods.SelectMany(Constraints),
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).Select(instruction => instruction.Operand),
    ];

    private static IEnumerable<TypeReference> Constraints(IGenericParameterProvider generic) =>
        generic.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(constraint => constraint.ConstraintType);

    private static IEnumerable<TypeReference> Parts(object reference) => reference switch
    {
        GenericInstanceType type => type.GenericArguments.Append(type.ElementType).SelectMany(Parts),
        TypeSpecification type => Parts(type.ElementType),
        GenericParameter => [],
        TypeReference type => [type],
        FieldReference field => Parts(field.DeclaringType).Concat(Parts(field.FieldType)),
        GenericInstanceMethod method => method.GenericArguments.SelectMany(Parts).Concat(Parts(method.ElementMethod)),
        MethodReference method => method.Parameters.Select(each => each.ParameterType).Concat([method.DeclaringType, method.ReturnType]).SelectMany(Parts),
        _ => [],
    };

    private bool Reaches(string from, string goal, HashSet<string> seen) =>
        from == goal || (seen.Add(from) && uses.Keys.Any(use => use.From == from && Reaches(use.To, goal, seen)));
}
