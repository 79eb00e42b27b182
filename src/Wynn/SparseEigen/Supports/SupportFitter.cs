using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Gives supports a value quickly, one column after another: u_j is the leading eigenvector of S on its support among
/// the vectors orthogonal to the earlier ones. That is exact where no supports meet, and otherwise a lower bound.
/// </summary>
internal sealed class SupportFitter<T>
    where T : unmanaged, INumberBase<T>
{
    private const int MostSteps = 60;

    // What is left of a unit vector below this length is rounding.
    private const double Negligible = 1e-9;

    private readonly SupportProblem<T> problem;
    private readonly Buffer<T> part;
    private readonly Buffer<T> constraints;
    private readonly Buffer<T> work;
    private readonly Buffer<T> pull;
    private readonly Buffer<bool> isMarked;
    private readonly List<int> changed = [];
    private int[] marked = [];
    private int size;
    private int constraintCount;

    public SupportFitter(SupportProblem<T> problem, Arena arena)
    {
        long most = problem.Cardinality.Max();
        this.problem = problem;
        part = arena.Allocate<T>(most * most);
        constraints = arena.Allocate<T>(most * problem.Count);
        work = arena.Allocate<T>(3 * most);
        pull = arena.Allocate<T>(problem.Size);
        isMarked = arena.Allocate<bool>(problem.Size);
    }

    /// <param name="parent">Lends its vectors as starts, and those that the change of supports cannot affect.</param>
    /// <returns>Null if a support has no room for a vector orthogonal to the earlier ones.</returns>
    public Candidate<T>? Fit(int[][] supports, Candidate<T>? parent)
    {
        var columns = new SparseVector<T>[supports.Length];
        changed.Clear();
        for (int j = 0; j < columns.Length; j++)
        {
            SparseVector<T>? old = parent?.Columns[j];
            bool isKept = old?.Support == supports[j];
            for (int c = 0; c < changed.Count && isKept; c++)
            {
                int k = changed[c];
                isKept = !Meet(supports[j], supports[k]) && !Meet(supports[j], parent!.Columns[k].Support);
            }

            if (!isKept)
            {
                changed.Add(j);
            }

            if ((isKept ? old : Fit(supports[j], columns.AsSpan(0, j), old)) is not { } column)
            {
                return null;
            }

            columns[j] = column;
        }

        return problem.Weigh(columns);
    }

    public SparseVector<T>? Fit(int[] support, ReadOnlySpan<SparseVector<T>> earlier, SparseVector<T>? start)
    {
        size = support.Length;
        problem.CopyPart(support, part);
        constraintCount = 0;
        foreach (SparseVector<T> other in earlier)
        {
            Span<T> constraint = constraints.Slice(constraintCount * size, size);
            bool binds = Meet(support, other.Support) && Restrict(other, support, constraint);
            constraintCount += binds && TryMakeFeasible(constraint) ? 1 : 0;
        }

        if (constraintCount >= size)
        {
            return null;
        }

        // The uneven term keeps the start from being orthogonal to the answer, as it can be in a patterned matrix.
        var vector = new T[size];
        double unevenness = start is not null && Restrict(start, support, vector) ? 0.01 : 1;
        for (int a = 0; a < size; a++)
        {
            vector[a] += Scalar.From<T>(unevenness / (a + Math.E));
        }

        return TryMakeFeasible(vector) ? new SparseVector<T>(support, vector, Ascend(vector)) : null;
    }

    /// <summary>
    /// How hard each variable pulls on u: the size of its entry in S u, less the part along the others.
    /// </summary>
    public void GetPulls(SparseVector<T> vector, ReadOnlySpan<SparseVector<T>> others, Span<double> pulls)
    {
        problem.Multiply(vector, pull);
        foreach (SparseVector<T> other in others)
        {
            T along = T.Zero;
            for (int a = 0; a < other.Support.Length; a++)
            {
                along += Scalar.Conjugate(other.Entries[a]) * pull[other.Support[a]];
            }

            for (int a = 0; a < other.Support.Length; a++)
            {
                pull[other.Support[a]] -= along * other.Entries[a];
            }
        }

        for (int i = 0; i < pulls.Length; i++)
        {
            pulls[i] = Scalar.Magnitude(pull[i]);
        }
    }

    // One support is asked about many others in turn, so its variables are marked once.
    private bool Meet(int[] support, int[] other)
    {
        if (marked != support)
        {
            Mark(marked, false);
            Mark(support, true);
            marked = support;
        }

        bool meets = false;
        foreach (int variable in other)
        {
            meets |= isMarked[variable];
        }

        return meets;
    }

    private void Mark(int[] support, bool value)
    {
        foreach (int variable in support)
        {
            isMarked[variable] = value;
        }
    }

    // Writes a vector's entries on another support, and tells whether the supports meet.
    private static bool Restrict(SparseVector<T> vector, int[] support, Span<T> entries)
    {
        bool meets = false;
        for (int a = 0, b = 0; a < support.Length; a++)
        {
            while (b < vector.Support.Length && vector.Support[b] < support[a])
            {
                b++;
            }

            bool isShared = b < vector.Support.Length && vector.Support[b] == support[a];
            entries[a] = isShared ? vector.Entries[b] : T.Zero;
            meets |= isShared;
        }

        return meets;
    }

    // Steepest ascent with an exact step: u becomes the best unit vector in the plane of u and its residual r.
    private double Ascend(Span<T> vector)
    {
        Span<T> image = work.Slice(0, size);
        Span<T> residual = work.Slice(size, size);
        Span<T> residualImage = work.Slice(2 * size, size);
        double variance = Multiply(vector, image);
        for (int step = 0; step < MostSteps; step++)
        {
            // r = S u - (u^H S u) u, within the constraints. They come last, or the rounding in u would grow at every
            // step toward the earlier vectors, where there is more variance to be had.
            image.CopyTo(residual);
            Vectors.AddScaled(-variance, Scalar.Reals(vector), Scalar.Reals(residual));
            Project(residual);
            double coupling = Vectors.Normalize(Scalar.Reals(residual));
            if (coupling <= 1e-5 * variance + 1e-14)
            {
                break;
            }

            // The leading eigenpair of [variance, coupling; coupling, r^H S r].
            double halfGap = (variance - Multiply(residual, residualImage)) / 2;
            double radius = Math.Sqrt((halfGap * halfGap) + (coupling * coupling));
            double gain = halfGap > 0 ? coupling * coupling / (radius + halfGap) : radius - halfGap;
            double length = Math.Sqrt((coupling * coupling) + (gain * gain));
            Turn(vector, residual, coupling / length, gain / length);
            Turn(image, residualImage, coupling / length, gain / length);
            variance += gain;
        }

        // A vector that has left the constraints all the same must not win a search.
        return constraintCount == 0 ? variance
            : TryMakeFeasible(vector) ? Multiply(vector, image)
            : double.NegativeInfinity;
    }

    private static void Turn(Span<T> vector, Span<T> toward, double cosine, double sine)
    {
        Vectors.Scale(cosine, Scalar.Reals(vector), Scalar.Reals(vector));
        Vectors.AddScaled(sine, Scalar.Reals(toward), Scalar.Reals(vector));
    }

    // Writes S u on the support, and returns u^H S u.
    private double Multiply(Span<T> vector, Span<T> image)
    {
        Cancellation.Check(size * size);
        for (int a = 0; a < size; a++)
        {
            image[a] = Scalar.Dot<T>(part.Slice(a * size, size), vector);
        }

        return Vectors.Dot(Scalar.Reals(vector), Scalar.Reals(image));
    }

    private bool TryMakeFeasible(Span<T> vector) =>
        GramSchmidt.Orthonormalize<T>(constraints.First(constraintCount * size), vector) > Negligible;

    // One pass is enough for a direction of ascent.
    private void Project(Span<T> vector)
    {
        for (int c = 0; c < constraintCount; c++)
        {
            ReadOnlySpan<T> constraint = constraints.Slice(c * size, size);
            Scalar.AddScaled(-Scalar.Dot<T>(constraint, vector), constraint, vector);
        }
    }
}
