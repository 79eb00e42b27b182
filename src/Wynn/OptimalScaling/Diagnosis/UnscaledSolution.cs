using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// The PCA of the columns without their bends and with missing cells at the mean, to hold a fit against.
/// </summary>
internal static class UnscaledSolution
{
    private const double Tolerance = 1e-4;

    /// <summary>
    /// The cosine of the widest angle between the two spaces of loadings. It is 1 if there is nothing to compare with:
    /// a column has several copies, or the last unscaled dimension is noise and so could point anywhere.
    /// </summary>
    public static double Cosine(Design design, ICrossProduct product, NonlinearPcaResult fit, Job job)
    {
        if (design.ActiveCopies > design.ActiveVariables || design.Dimensions == design.ActiveCopies)
        {
            return 1;
        }

        using var arena = new Arena();
        Transformations unscaled = Transformations.OfActiveCopies(design, arena);
        int[] active = [.. Enumerable.Range(0, design.Variables.Length).Where(j => design.Variables[j].IsActive)];
        Array.ForEach(active, j => Fill(design.Variables[j], fit.Variables[j], unscaled.Copy(j, 0)));
        var components = new ComponentSolver(design, unscaled, product, arena, job);
        components.Solve(Tolerance);
        if (!StandsOutOfNoise(design, components.Eigenvalues))
        {
            return 1;
        }

        Matrix scaled = Matrix.Create(active.Length, design.Dimensions, (k, s) =>
            fit.Model.Variables[active[k]].Structure[0, s]
        );
        Matrix overlap = GramSchmidt
            .Orthonormalize(scaled)
            .TransposeTimes(GramSchmidt.Orthonormalize(components.ScoreWeights.ToMatrix(design.Dimensions)));
        return SmallMatrices.SingularValues(overlap).Values[^1];
    }

    private static void Fill(Variable variable, VariableResult result, Buffer<double> coordinates)
    {
        if (!variable.IsLinear)
        {
            var shape = new ObservedShape(variable, result);
            double[] values = variable.IsUnordered ? shape.Values : shape.Baseline;
            variable.ProjectFunction(category => category < values.Length ? values[category] : 0, coordinates);
        }

        if (Vectors.Normalize(coordinates) == 0)
        {
            variable.Standardized.Span.CopyTo(coordinates);
        }
    }

    // Among m uncorrelated columns the greatest eigenvalue is about their mean times (1 + sqrt(m / n))^2.
    private static bool StandsOutOfNoise(Design design, ReadOnlySpan<double> eigenvalues)
    {
        double columns = design.ActiveCopies - eigenvalues.Length + 1;
        double mean = (design.ActiveCopies - eigenvalues[..^1].ToArray().Sum()) / columns;
        return eigenvalues[^1] > Math.Max(mean, 1e-9) * Math.Pow(1 + Math.Sqrt(columns / design.Sample.Cases), 2);
    }
}
