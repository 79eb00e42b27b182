using System.Numerics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// All eigenpairs of a symmetric tridiagonal T (n x n) with entries up to about 1. Cut at one link, T is two halves
/// plus a term of rank one; in the halves' eigenvectors Q that is diag(d) + rho z z'. Each merge
/// 1. sets aside the pairs that the link does not move,
/// 2. finds the other eigenvalues x_j from the <see cref="SecularEquation"/>,
/// 3. finds the z of which those are the exact roots, which keeps the vectors orthogonal, and
/// 4. multiplies Q by the vectors z_i / (d_i - x_j).
/// </summary>
internal sealed class DivideAndConquer(int size, Arena arena, Job job)
{
    private const int LeafSize = 20;
    private const int Strip = 132;
    private const double Negligible = 8 * 1.1102230246251565e-16;

    // By column of Q.
    private readonly Buffer<double> links = arena.Doubles(size);
    private readonly Buffer<Reach> reaches = arena.Allocate<Reach>(size);

    // By increasing pole: its column of Q, and its place among the gathered columns.
    private readonly Buffer<int> columns = arena.Allocate<int>(size);
    private readonly Buffer<int> places = arena.Allocate<int>(size);
    private readonly Buffer<double> poles = arena.Doubles(size);
    private readonly Buffer<double> weights = arena.Doubles(size);
    private readonly Buffer<double> exactLinks = arena.Doubles(size);
    private readonly Buffer<(double Pole, double Offset)> roots = arena.Allocate<(double, double)>(size);

    // The halves in which a column of Q is not zero.
    private enum Reach : byte
    {
        Top,
        Both,
        Bottom,
        SetAside,
    }

    /// <summary>Turns the diagonal into the eigenvalues, in no order, and the columns of vectors into theirs.</summary>
    /// <param name="offDiagonal">As long as the diagonal, and destroyed.</param>
    /// <param name="vectors">Zero on entry.</param>
    /// <param name="spare">At least as large as vectors.</param>
    public void Solve(Span<double> diagonal, Span<double> offDiagonal, Window<double> vectors, Window<double> spare)
    {
        int n = diagonal.Length;
        if (n <= LeafSize)
        {
            for (int i = 0; i < n; i++)
            {
                vectors[i, i] = 1;
            }

            TridiagonalQl.Solve(diagonal, offDiagonal, vectors);
            return;
        }

        int half = n / 2;
        double link = offDiagonal[half - 1];
        diagonal[half - 1] -= Math.Abs(link);
        diagonal[half] -= Math.Abs(link);
        Solve(diagonal[..half], offDiagonal[..half], vectors.Part((0, half), (0, half)), spare);
        Solve(diagonal[half..], offDiagonal[half..], vectors.Part((half, n - half), (half, n - half)), spare);

        // z is the last row of the top half's vectors and the first of the bottom half's, at unit length.
        for (int j = 0; j < n; j++)
        {
            links[j] = Math.Sqrt(0.5) * (j < half ? vectors[half - 1, j] : Math.Sign(link) * vectors[half, j]);
            reaches[j] = j < half ? Reach.Top : Reach.Bottom;
        }

        int count = Deflate(diagonal, vectors, 2 * Math.Abs(link));
        (int tops, int bottoms) = Gather(diagonal, vectors, spare, count);
        FindRoots(count);
        MatchLinks(count);
        Combine(vectors, spare, count, tops, bottoms);
        for (int j = 0; j < count; j++)
        {
            diagonal[j] = roots[j].Pole + roots[j].Offset;
        }
    }

    // Step 1. Of two poles that nearly coincide, a rotation leaves only one linked. Returns how many poles remain.
    private int Deflate(Span<double> diagonal, Window<double> vectors, double rho)
    {
        int n = diagonal.Length;
        diagonal.CopyTo(poles);
        for (int j = 0; j < n; j++)
        {
            columns[j] = j;
        }

        poles.Span[..n].Sort(columns.Span[..n]);
        int count = 0;
        foreach (int j in columns.Span[..n])
        {
            if (rho * Math.Abs(links[j]) <= Negligible)
            {
                reaches[j] = Reach.SetAside;
                continue;
            }

            if (count > 0 && TryUnlink(columns[count - 1], j, diagonal, vectors))
            {
                count--;
            }

            columns[count] = j;
            poles[count] = diagonal[j];
            weights[count] = rho * links[j] * links[j];
            count++;
        }

        return count;
    }

    private bool TryUnlink(int lower, int upper, Span<double> diagonal, Window<double> vectors)
    {
        double squares = (links[lower] * links[lower]) + (links[upper] * links[upper]);
        double gap = diagonal[upper] - diagonal[lower];
        if (Math.Abs(gap * links[lower] * links[upper]) > Negligible * squares)
        {
            return false;
        }

        double length = Math.Sqrt(squares);
        double sine = links[lower] / length;
        Vectors.Rotate(vectors.Column(lower), vectors.Column(upper), links[upper] / length, sine);
        diagonal[lower] += sine * sine * gap;
        diagonal[upper] -= sine * sine * gap;
        links[upper] = length;
        reaches[upper] = reaches[upper] == reaches[lower] ? reaches[upper] : Reach.Both;
        reaches[lower] = Reach.SetAside;
        return true;
    }

    // Copies the linked columns aside in the order of their reach, so that the products skip the zero halves, and
    // moves the others to the end. Returns how many reach the top half alone, and how many the bottom half alone.
    private (int Tops, int Bottoms) Gather(
        Span<double> diagonal,
        Window<double> vectors,
        Window<double> spare,
        int count
    )
    {
        int tops = 0;
        int bottoms = 0;
        foreach (int j in columns.Span[..count])
        {
            tops += reaches[j] == Reach.Top ? 1 : 0;
            bottoms += reaches[j] == Reach.Bottom ? 1 : 0;
        }

        Span<int> nextPlace = [0, tops, count - bottoms];
        for (int i = 0; i < count; i++)
        {
            places[i] = nextPlace[(int)reaches[columns[i]]]++;
            vectors.Column(columns[i]).CopyTo(spare.Column(places[i]));
        }

        for (int j = 0, free = count; j < count; j++)
        {
            if (reaches[j] == Reach.SetAside)
            {
                while (reaches[free] == Reach.SetAside)
                {
                    free++;
                }

                diagonal[free] = diagonal[j];
                vectors.Column(j).CopyTo(vectors.Column(free++));
            }
        }

        return (tops, bottoms);
    }

    // Step 2.
    private void FindRoots(int count) => job.For((count + Strip - 1) / Strip, 8.0 * count * count, strip =>
        {
            var equation = new SecularEquation(poles.First(count), weights.First(count));
            for (int j = strip * Strip; j < Math.Min(count, (strip + 1) * Strip); j++)
            {
                roots[j] = equation.Root(j);
            }
        });

    // Step 3: z_i^2 = (x_i - d_i) times the product over j other than i of (d_i - x_j) / (d_i - d_j).
    private void MatchLinks(int count)
    {
        Span<double> products = exactLinks.First(count);
        products.Fill(1);
        for (int j = 0; j < count; j++)
        {
            Cancellation.CheckAt(j);
            MultiplyByRatios(j, poles.First(j), products[..j]);
            products[j] *= roots[j].Pole - poles[j] + roots[j].Offset;
            MultiplyByRatios(j, poles.Span[(j + 1)..count], products[(j + 1)..]);
        }

        for (int i = 0; i < count; i++)
        {
            products[i] = Math.CopySign(Math.Sqrt(Math.Abs(products[i])), links[columns[i]]);
        }
    }

    private void MultiplyByRatios(int j, ReadOnlySpan<double> others, Span<double> products)
    {
        (double pole, double offset) = roots[j];
        double own = poles[j];
        int i = 0;
        for (; i <= others.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var lanes = new Vector<double>(others[i..]);
            Vector<double> ratios =
                (lanes - Vector.Create(pole) - Vector.Create(offset)) / (lanes - Vector.Create(own));
            (new Vector<double>(products[i..]) * ratios).CopyTo(products[i..]);
        }

        for (; i < others.Length; i++)
        {
            products[i] *= (others[i] - pole - offset) / (others[i] - own);
        }
    }

    // Step 4.
    private void Combine(Window<double> vectors, Window<double> gathered, int count, int tops, int bottoms)
    {
        int half = vectors.Rows / 2;
        job.For((count + Strip - 1) / Strip, (double)vectors.Rows * count * count / 8, strip =>
        {
            (int First, int Count) targets = (strip * Strip, Math.Min(Strip, count - (strip * Strip)));
            using var temporary = new Arena();
            Window<double> mixtures = new Block<double>(temporary, count, targets.Count);
            for (int j = 0; j < targets.Count; j++)
            {
                (double pole, double offset) = roots[targets.First + j];
                Span<double> mixture = mixtures.Column(j);
                for (int i = 0; i < count; i++)
                {
                    mixture[places[i]] = exactLinks[i] / (poles[i] - pole - offset);
                }

                Vectors.Normalize(mixture);
            }

            MultiplyHalf((0, half), (0, count - bottoms));
            MultiplyHalf((half, vectors.Rows - half), (tops, count - tops));

            void MultiplyHalf((int, int) rows, (int, int) terms) =>
                DenseProduct.Multiply(
                    gathered.Part(rows, terms),
                    mixtures.Part(terms, (0, targets.Count)),
                    vectors.Part(rows, targets)
                );
        });
    }
}
