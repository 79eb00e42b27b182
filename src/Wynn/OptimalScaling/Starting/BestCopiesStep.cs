using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Starting;

/// <summary>
/// The step of De Leeuw and Mair (2009) on |T - H A|^2: the best copies H for the targets, then the weights A = H' T.
/// Leading copies may be fixed as orthogonal polynomials in the number of the category.
/// </summary>
internal sealed class BestCopiesStep : ICopyStep
{
    private const int MostAscents = 100;

    private readonly Variable variable;
    private readonly VariableScaler scaler;
    private readonly CopySearch search;
    private readonly Buffer<double> next;
    private readonly int polynomials;
    private readonly double leastGain;

    public BestCopiesStep(Variable variable, int polynomials, Design design, Arena arena)
    {
        InputException.ThrowUnless(
            polynomials == 0
                || (
                    variable.Options is { Level: Level.Nominal, Degree: null }
                    && variable.Basis.Dimension == variable.Cells.Categories
                    && polynomials < variable.Cells.Categories
                    && (polynomials == 1 || polynomials == variable.Copies)
                ),
            $"polynomials is {polynomials} for column '{variable.Name}'; give 0, or for a nominal column without "
                + "a missing category 1 or its number of copies"
        );
        this.variable = variable;
        this.polynomials = polynomials;

        // homals asks for 1e-6, of scores whose mean square is one over the number of variables.
        leastGain = 1e-6 * design.ActiveVariables;
        scaler = new VariableScaler(variable, design.PanelWidth, arena);
        search = new CopySearch(variable, scaler, design.Dimensions, arena);
        next = arena.Doubles((long)variable.Copies * variable.Basis.Dimension);
    }

    public Panel Weights => scaler.Loadings;

    public void Start(Span<double> copies)
    {
        scaler.Start(copies);
        if (polynomials == 0)
        {
            return;
        }

        // Each polynomial is the one before times the category's number, made orthogonal to all before it.
        int dimension = variable.Basis.Dimension;
        double[] basis = new double[checked((polynomials + 1) * dimension)];
        variable.Basis.Roots.Span.CopyTo(basis);
        Vectors.Normalize(basis.AsSpan(0, dimension));
        for (int start = dimension; start < basis.Length; start += dimension)
        {
            for (int k = 0; k < dimension; k++)
            {
                basis[start + k] = k * basis[start - dimension + k];
            }

            GramSchmidt.Orthonormalize<double>(basis.AsSpan(0, start), basis.AsSpan(start, dimension));
        }

        basis.AsSpan(dimension).CopyTo(copies);
    }

    public void Take(Span<double> copies, Panel targets)
    {
        if (polynomials == 0)
        {
            search.Improve(copies, targets, steps: 0, leastGain: double.NegativeInfinity, directionCount: 1);
        }
        else if (polynomials < variable.Copies)
        {
            search.Complete(copies, targets);
        }

        double fit = scaler.Fit(copies, targets);
        for (int ascent = 0; ascent < MostAscents && variable.HasCone; ascent++)
        {
            double before = fit;
            scaler.Update(copies, targets, next);
            next.Span.CopyTo(copies);
            fit = scaler.Fit(copies, targets);
            if (fit - before <= leastGain)
            {
                break;
            }
        }
    }
}
