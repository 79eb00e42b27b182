using System.Numerics.Tensors;

namespace Wynn.BinomialGlm;

/// <summary>Successes out of trials, with a column-major matrix of covariates that includes any intercept.</summary>
/// <param name="Trials">Empty if each row is one trial.</param>
public sealed record BinomialData(
    ReadOnlyMemory<double> Covariates,
    int Columns,
    ReadOnlyMemory<double> Successes,
    ReadOnlyMemory<double> Trials = default,
    ReadOnlyMemory<double> Offsets = default
)
{
    /// <summary>The number of parameters in the caller's own fit. If given, the refit must have as many.</summary>
    public double? FitRank { get; init; }

    /// <summary>The deviance of the caller's own fit, over these rows. If given, the refit must have it too.</summary>
    public double? FitDeviance { get; init; }

    internal void Validate()
    {
        int rows = Successes.Length;
        InputException.ThrowUnless(
            Columns >= 0 && Covariates.Length == (long)rows * Columns,
            $"covariates must have a row for each of the {rows} successes"
        );
        RequireFinite("covariates", Covariates);
        RequirePerRow("successes", Successes);
        RequirePerRow("trials", Trials);
        RequirePerRow("offset", Offsets);
        for (int i = 0; i < rows; i++)
        {
            double yes = Successes.Span[i];
            double trials = Trials.IsEmpty ? 1 : Trials.Span[i];
            if (!IsCount(yes) || !IsCount(trials) || Math.Round(yes) > Math.Round(trials))
            {
                throw new InputException(
                    $"row {i + 1} has {yes} successes in {trials} trials; give whole counts, with proportions "
                        + "weighted by their trials"
                );
            }
        }
    }

    private static bool IsCount(double value) =>
        value is > -1e-6 and < 1e15 && Math.Abs(value - Math.Round(value)) <= 1e-6 + (1e-12 * value);

    private static void RequireFinite(string name, ReadOnlyMemory<double> values) =>
        InputException.ThrowUnless(
            values.IsEmpty || TensorPrimitives.IsFiniteAll(values.Span),
            $"{name} has a missing or infinite value; drop that row"
        );

    private void RequirePerRow(string name, ReadOnlyMemory<double> values)
    {
        InputException.ThrowUnless(
            values.IsEmpty || values.Length == Successes.Length,
            $"{name} has {values.Length} entries; give one for each of the {Successes.Length} rows"
        );
        RequireFinite(name, values);
    }
}
