using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Starting;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>The arguments and results of a nonlinear PCA from given scores.</summary>
internal static class ReplayFields
{
    public static ReadOnlyMemory<double> ReadScores(Arguments arguments, string name, int dimensions)
    {
        if (arguments.Optional(name)?.AsMatrix<double>() is not var (entries, rows, columns))
        {
            return default;
        }

        InputException.ThrowUnless(
            rows > 0 && columns == dimensions,
            $"{name} is {rows} x {columns}; give a row for each row of {Named.Data}, and {dimensions} column(s)"
        );
        return entries;
    }

    public static ReplayOptions? Read(Arguments arguments, Table data)
    {
        if (
            arguments.Choice<Peer?>("replay", ("none", null), ("gifi", Peer.Gifi), ("homals", Peer.Homals))
            is not { } peer
        )
        {
            return null;
        }

        Argument? polynomials = arguments.PerColumn("polynomials", data.Columns.Count);
        return new ReplayOptions(peer)
        {
            Coefficients = arguments.Optional("init_coefficients")?.AsVector() ?? default,
            Polynomials = [.. data.Columns.Select((_, j) => polynomials?[j].AsInteger() ?? 0)],
            Outputs = new TransformOutputs
            {
                Scores = arguments.Optional("scores")?.AsOutput(data.Rows) ?? default,
                Transformed = arguments.Optional("transformed")?.AsOutput(data.Rows) ?? default,
                FirstDimension = arguments.Optional("first_dimension")?.AsOutput(data.Rows) ?? default,
                Scale = arguments.Number("scale", 1),
            },
        };
    }

    public static Fields? Of(ReplayResult? state)
    {
        if (state is null)
        {
            return null;
        }

        Fields Each(Func<VariableResult, object> field) => Fields.Unnamed(state.Variables.Select(field));
        return new Fields
        {
            { "weights", Fields.Unnamed(state.Weights) },
            { "loadings", state.Loadings },
            { "quantifications", Each(variable => variable.Quantifications) },
            { "category_points", Each(variable => variable.CategoryPoints) },
            { "basis_points", Each(variable => variable.BasisPoints) },
            { "centroids", Fields.Unnamed(state.Centroids) },
            { "discrimination", Each(variable => variable.Discrimination) },
            { "mean_discrimination", state.MeanDiscrimination },
            { "correlations", state.Correlations },
            { "spectrum", state.Spectrum },
            { "stretches", state.Stretches },
        };
    }
}
