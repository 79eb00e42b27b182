using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// The optimal scaling step for one variable (Kuroda et al. 2011, sections 3.1 and 3.2). Shapes: the targets
/// T = Q_j' Z / n are dimension x r, zero-padded; the copies H are orthonormal vectors laid end to end; the loadings
/// are A = H' T. The step raises the fit |A|^2, and so lowers the variable's part of the loss (4).
/// </summary>
internal sealed class VariableScaler
{
    // A pull toward the present copies, which decides only where the loadings do not.
    private const double SingleRidge = 1e-14;
    private const double CopiesRidge = 1e-10;

    private readonly Variable variable;
    private readonly ICone? cone;
    private readonly int dimension;
    private readonly int copies;
    private readonly Panel factor;
    private readonly Buffer<double> inverse;
    private readonly Buffer<double> scratch;
    private readonly Buffer<double> curvatures;

    public VariableScaler(Variable variable, int panelWidth, Arena arena)
    {
        this.variable = variable;
        cone = variable.CreateCone(arena);
        dimension = variable.Basis.Dimension;
        copies = variable.Copies;
        Smoothing = PenalizedStep.For(variable, arena);
        Loadings = Panel.Allocate(arena, copies, panelWidth);
        curvatures = arena.Doubles(copies);
        if (copies > 1)
        {
            factor = Panel.Allocate(arena, copies, copies);
            inverse = arena.Doubles((long)copies * copies);
            scratch = arena.Doubles(dimension);
        }
    }

    /// <summary>A, as of the last <see cref="Fit"/> or <see cref="Update"/>.</summary>
    public Panel Loadings { get; }

    /// <summary>The step under the variable's penalty, if it has one.</summary>
    public PenalizedStep? Smoothing { get; }

    /// <summary>|A|^2, less any penalty.</summary>
    public double Fit(ReadOnlySpan<double> current, Panel targets)
    {
        for (int c = 0; c < copies; c++)
        {
            targets.Combine(current.Slice(c * dimension, dimension), Loadings[c]);
        }

        return Vectors.Dot(Loadings.Span, Loadings.Span) - (Smoothing?.Penalty(current) ?? 0);
    }

    /// <summary>Minimises |T - H A|^2 over H for the loadings of the current copies, and returns their fit.</summary>
    public double Update(ReadOnlySpan<double> current, Panel targets, Span<double> next)
    {
        double fit = Fit(current, targets);
        if (copies > 1)
        {
            UpdateCopies(current, targets, next);
        }
        else
        {
            // h = the cone's nearest point to T a, which is the paper's G_j (G_j' G_j)^-1 G_j' Z A_j up to scale.
            for (int k = 0; k < dimension; k++)
            {
                next[k] = Vectors.Dot(targets[k], Loadings[0]) + (SingleRidge * current[k]);
            }

            if (Smoothing is null)
            {
                cone?.Project(next);
            }

            curvatures[0] = Smoothing?.Take(current, next) ?? Vectors.Norm(next);
        }

        // H' H = I, which is restriction (3).
        Orthonormalize(next);
        return fit;
    }

    /// <summary>Half the second derivative of the fit that the last update assumed, for each coordinate.</summary>
    public void GetCurvature(Span<double> curvature)
    {
        for (int c = 0; c < copies; c++)
        {
            curvature.Slice(c * dimension, dimension).Fill(Math.Max(curvatures[c], SingleRidge));
        }
    }

    /// <summary>Makes any vectors into feasible copies.</summary>
    public void Project(Span<double> vectors)
    {
        ProjectFirst(vectors);
        Orthonormalize(vectors);
    }

    /// <summary>Makes the first copy feasible; false if nothing of it is left.</summary>
    public bool ProjectFirst(Span<double> vectors)
    {
        Span<double> first = vectors[..dimension];
        variable.Basis.Restrict(first);
        double before = Vectors.Norm(first);
        cone?.Project(first);
        if (Vectors.Normalize(first) > 1e-8 * before)
        {
            return true;
        }

        variable.Standardized.Span.CopyTo(first);
        cone?.Project(first);
        return false;
    }

    public void Start(Span<double> vectors)
    {
        vectors.Clear();
        variable.Standardized.Span.CopyTo(vectors);
        Project(vectors);
    }

    private void Orthonormalize(Span<double> vectors)
    {
        for (int c = 0; c < copies; c++)
        {
            Span<double> copy = vectors.Slice(c * dimension, dimension);
            for (int attempt = 1; !TryOrthonormalize(vectors[..(c * dimension)], copy); attempt++)
            {
                // Nothing determines this copy, so any direction will do; a first copy must still be in the cone.
                for (int k = 0; k < dimension; k++)
                {
                    copy[k] =
                        c == 0 && attempt == 1
                            ? variable.Standardized[k]
                            : Math.Cos((c + attempt) * (k + 0.5) * (k + 1));
                }

                if (c == 0)
                {
                    ProjectFirst(copy);
                }
            }
        }
    }

    private bool TryOrthonormalize(ReadOnlySpan<double> earlier, Span<double> copy)
    {
        double before = Vectors.Norm(copy);
        GramSchmidt.Orthogonalize<double>(earlier, copy);
        variable.Basis.Restrict(copy);
        return double.IsFinite(before)
            ? Vectors.Normalize(copy) > 1e-6 * before
            : throw new ArithmeticException("a transformation is not finite");
    }

    // Unrestricted, H = T A' S^-1 with S = A A'. Moving the first copy into its cone moves the others along the first
    // row of S^-1.
    private void UpdateCopies(ReadOnlySpan<double> current, Panel targets, Span<double> next)
    {
        InvertLoadingGram();
        next.Clear();
        for (int c = 0; c < copies; c++)
        {
            for (int k = 0; k < dimension; k++)
            {
                scratch[k] = Vectors.Dot(targets[k], Loadings[c]) + (CopiesRidge * current[(c * dimension) + k]);
            }

            for (int other = 0; other < copies; other++)
            {
                Vectors.AddScaled(inverse[(c * copies) + other], scratch, next.Slice(other * dimension, dimension));
            }
        }

        if (cone is not null)
        {
            Span<double> first = next[..dimension];
            Vectors.Scale(-1, first, scratch);
            cone.Project(first);
            Vectors.AddScaled(1, first, scratch);
            for (int c = 1; c < copies; c++)
            {
                Vectors.AddScaled(inverse[c] / inverse[0], scratch, next.Slice(c * dimension, dimension));
            }
        }
    }

    // S^-1, where the ridge keeps S = A A' positive definite.
    private void InvertLoadingGram()
    {
        for (int c = 0; c < copies; c++)
        {
            for (int other = 0; other <= c; other++)
            {
                factor[c, other] = Vectors.Dot(Loadings[c], Loadings[other]) + (c == other ? CopiesRidge : 0);
            }

            curvatures[c] = factor[c, c];
        }

        SmallCholesky.Factor(factor, tolerance: 0);
        inverse.Span.Clear();
        for (int c = 0; c < copies; c++)
        {
            inverse[(c * copies) + c] = 1;
            SmallCholesky.Solve(factor, inverse.Slice(c * copies, copies));
        }

        curvatures[0] = cone is null ? curvatures[0] : 1 / inverse[0];
    }
}
