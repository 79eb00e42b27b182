using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Wynn.Tests;

/// <summary>
/// Each folder or file uses only those that are listed before it. What a type uses comes from the compiled library, and
/// where it stands from the sources, since the released public types share a namespace across folders.
/// </summary>
public partial class LayeringTests
{
    [Theory]
    [InlineData(
        "",
        "Runtime LinearAlgebra Iteration Data OptimalScaling Labels Correspondence VariableSelection BinomialGlm "
            + "Nonresponse LowRank SparseEigen Figures"
    )]
    [InlineData(
        "OptimalScaling",
        "Options Variables Products Counting Models Solving FreeCells Results Starting Fitting Diagnosis Smoothing "
            + "SoundFit Replicates Permutation NonlinearPca"
    )]
    [InlineData(
        "Runtime",
        "FailureMessage InputException Execution AddressSpace NativeMemoryView SplitMix Job Named Arena SideTask "
            + "Cancellation ParallelLoop"
    )]
    public void NothingUsesALaterLayer(string folder, string order)
    {
        string[] layers = order.Split(' ');
        Dictionary<string, string> layerOf = Layers(Path.Combine("src", "Wynn", folder));
        int Rank(string type) => layerOf.TryGetValue(type, out string? layer) ? Array.IndexOf(layers, layer) : -1;
        using var library = ModuleDefinition.ReadModule(typeof(InputException).Assembly.Location);
        string[] upward =
        [
            .. from type in library.GetTypes()
            let user = Outermost(type)
            from used in Mentions(type).SelectMany(Parts).Select(Outermost)
            where Rank(user) >= 0 && Rank(used) > Rank(user)
            select $"{user} in {layerOf[user]} uses {used} in {layerOf[used]}",
        ];
        Assert.True(upward.Length == 0, string.Join('\n', upward.Distinct()));
        Assert.Equal(layers.Order(), layerOf.Values.Distinct().Order());
    }

    // By the type's full name: the folder or file, directly under the given one, that declares it.
    private static Dictionary<string, string> Layers(string folder)
    {
        var layers = new Dictionary<string, string>();
        foreach (string path in Sources.Under(folder))
        {
            string code = File.ReadAllText(path);
            string layer = Path.GetRelativePath(Path.Combine(Sources.Root, folder), path).Split('/', '\\', '.')[0];
            foreach (Match type in Declaration().Matches(code))
            {
                layers[$"{Namespace().Match(code).Groups[1]}.{type.Groups[1]}"] = layer;
            }
        }

        return layers;
    }

    private static IEnumerable<MemberReference> Mentions(TypeDefinition type) =>
        [
            .. type
                .Interfaces.Select(implemented => implemented.InterfaceType)
                .Append(type.BaseType)
                .OfType<TypeReference>(),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(method =>
                method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)
            ),
            .. type
                .Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions)
                .Select(instruction => instruction.Operand)
                .OfType<MemberReference>(),
        ];

    private static IEnumerable<TypeReference> Parts(MemberReference? mention) =>
        mention switch
        {
            null or GenericParameter => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
            TypeSpecification wrapped => Parts(wrapped.ElementType),
            TypeReference type => [type],
            _ => Parts(mention.DeclaringType),
        };

    private static string Outermost(TypeReference type) =>
        type.IsNested ? Outermost(type.DeclaringType) : type.FullName.Split('`')[0];

    [GeneratedRegex(
        @"^(?:public|internal) [\w ]*?(?:class|struct|record|enum|interface) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
