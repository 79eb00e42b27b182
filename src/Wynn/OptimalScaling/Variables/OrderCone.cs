using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// The observed cells of an indicator basis follow the order of the categories, under one of the tie rules.
/// </summary>
internal sealed class OrderCone(Basis basis, TieRule ties, Arena arena) : ICone
{
    private readonly Cells cells = basis.Cells;
    private readonly IsotonicRegression regression = new(basis.Cells.Observed, arena);
    private readonly Buffer<double> scratch = arena.Doubles(ties == TieRule.Secondary ? 0 : basis.Cells.Observed);
    private readonly Buffer<double> weights = arena.Doubles(ties == TieRule.Secondary ? 0 : basis.Cells.Observed);
    private readonly Buffer<int> order = arena.Allocate<int>(ties == TieRule.Primary ? basis.Cells.Observed : 0);

    public void Project(Span<double> coordinates)
    {
        Span<double> values = coordinates[..cells.Observed];
        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell] /= basis.Roots[cell];
        }

        switch (ties)
        {
            case TieRule.Primary:
                FitPrimary(values);
                break;
            case TieRule.Tertiary:
                FitTertiary(values);
                break;
            default:
                regression.Fit(cells.Shares, values);
                break;
        }

        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell] *= basis.Roots[cell];
        }
    }

    // Within a category the best order is the targets' own.
    private void FitPrimary(Span<double> values)
    {
        values.CopyTo(scratch);
        for (int cell = 0; cell < values.Length; cell++)
        {
            order[cell] = cell;
        }

        for (int category = 0; category < cells.Categories; category++)
        {
            int first = cells.Start(category);
            int count = cells.Start(category + 1) - first;
            RadixSort.Sort(scratch.Slice(first, count), order.Slice(first, count));
        }

        for (int k = 0; k < values.Length; k++)
        {
            weights[k] = cells.Shares[order[k]];
        }

        regression.Fit(weights, scratch);
        for (int k = 0; k < values.Length; k++)
        {
            values[order[k]] = scratch[k];
        }
    }

    // The means are made monotone; deviations from them stay.
    private void FitTertiary(Span<double> values)
    {
        for (int category = 0; category < cells.Categories; category++)
        {
            scratch[category] = cells.CategoryMean(category, values);
            weights[category] = cells.CategoryShare(category);
        }

        regression.Fit(weights, scratch.First(cells.Categories));
        for (int category = 0; category < cells.Categories; category++)
        {
            double shift = scratch[category] - cells.CategoryMean(category, values);
            for (int cell = cells.Start(category); cell < cells.Start(category + 1); cell++)
            {
                values[cell] += shift;
            }
        }
    }
}
