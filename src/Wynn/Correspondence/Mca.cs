using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Correspondence;

// Multiple correspondence analysis finds the row coordinates F that minimise
//
//     sum_i w_i |S_i - F_i U'|^2,    S_ik = (z_ik - m_k) / sqrt(p m_k),    U' U = I.
//
//     n, p, r   rows, active columns, dimensions
//     w         n       the rows' weights, which sum to one
//     Z         n x K   indicators of the K kept categories. An excluded one has no column, and changes nothing else.
//     m         K       the categories' shares, Z' w
//     U, l      K x r   the leading eigenvectors of C = S' diag(w) S, and their eigenvalues
//     A         K x r   U_ks / sqrt(p m_k), so that F = (Z - 1 m') A
//     G         K x r   the category coordinates: the mean of F_s / sqrt(l_s) in each category
//
// 1. A source gives each column's categories, from rows or from counts.
// 2. Axes finds l and A, from the Burt matrix Z' diag(w) Z where it can.
// 3. CategoryMeasures derives G, with its contributions, squared cosines and test values.
// 4. McaModel keeps A, and places the rows of the fit and new ones alike.

/// <summary>Multiple correspondence analysis (MCA), also with excluded categories (specific MCA).</summary>
public static class Mca
{
    /// <summary>Analyses a table in which each distinct value of a column is a category.</summary>
    /// <param name="rows">Memory for the results that have a row for each row of the data.</param>
    /// <exception cref="InputException">The data or options cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The progress callback cancelled.</exception>
    public static McaResult Fit(
        Table data,
        McaOptions? options = null,
        McaRows? rows = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        options.Validate(data.Columns.Count);
        using Job job = Job.Start(execution);
        using var arena = new Arena();
        var source = new RowSource(data, options, arena, job);
        McaResult result = Solve(source, options, [.. data.Rules.Select(rule => rule.NaValues)], arena, job);
        if (rows is null)
        {
            return result;
        }

        string[] notes = new RowPlacer(result.Model, data, rows, job).PlaceFitted(source.Sample);
        return result with { Warnings = [.. result.Warnings, .. notes] };
    }

    /// <summary>The analysis of the rows that were counted.</summary>
    /// <param name="names">Of the columns, for messages.</param>
    public static McaResult FitCounts(
        Counts counts,
        McaOptions? options = null,
        IReadOnlyList<string>? names = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(counts);
        names ??= [.. Enumerable.Range(1, counts.Columns).Select(j => $"{j}")];
        InputException.ThrowUnless(names.Count == counts.Columns, $"names must have {counts.Columns} entries");
        options ??= new();
        options.Validate(counts.Columns);
        using Job job = Job.Start(execution);
        using var arena = new Arena();
        return Solve(new CountSource(counts, names, options, job), options, counts.NaValues, arena, job);
    }

    private static McaResult Solve(IMcaSource source, McaOptions options, double[][] naValues, Arena arena, Job job)
    {
        var contrasts = new Contrasts(source.Columns, arena);
        InputException.ThrowUnless(
            contrasts.Dimensions > 0,
            $"{Named.Data} has no active column that varies in the categories that are kept; "
                + "exclude fewer, or add columns"
        );
        Axes axes = new AxisFinder(source, contrasts, options, arena, job).Find();
        var inertia = new Inertia(contrasts, axes);
        var measures = new CategoryMeasures(source, contrasts, axes);
        return new McaResult
        {
            Model = McaModel.Of(source.Columns, contrasts, axes, naValues),
            Eigenvalues = axes.Eigenvalues,
            HasWholeSpectrum = axes.IsWhole,
            TotalInertia = inertia.Total,
            ExplainedShares = inertia.Shares,
            AdjustedEigenvalues = inertia.Adjusted,
            BenzecriShares = inertia.BenzecriShares,
            GreenacreShares = inertia.GreenacreShares,
            Categories = [.. source.Columns.Select(column => column.Values)],
            IsKept = [.. source.Columns.SelectMany(column => column.IsKept)],
            Shares = [.. source.Columns.SelectMany(column => column.Shares)],
            Coordinates = measures.Coordinates,
            Contributions = measures.Contributions,
            Loadings = measures.Loadings,
            SquaredCosines = measures.SquaredCosines,
            TestValues = measures.TestValues,
            EtaSquared = measures.EtaSquared,
            Correlations = measures.Correlations,
            Rows = source.Size.Rows,
            TotalWeight = source.Size.Weight,
            Converged = axes.Converged,
            Warnings = [.. new McaWarnings(source, options, axes, measures).All()],
        };
    }
}
