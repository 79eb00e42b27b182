using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Chooses the zeros of a covariance estimate's leading vectors U (m x q). A wrong zero erases covariances however many
/// rows there are, so an entry is zero only where it cannot be told from noise. With P = I - U U^H, G = U^H S U and
/// v_i = (P S P)_ii / P_ii, the evidence against a zero at (i, j) is the correlation r_ij of score j with what the
/// scores leave of variable i:
///     r / sqrt(1 - r^2) = |(G_jj - v_i) u_ij + (P S u_j)_i / P_ii| sqrt(P_ii / (G_jj v_i)).
/// Its size z = atanh(r) has variance about 1 / n at a true zero, whether or not u_ij is zero now.
/// </summary>
internal sealed class ZeroScreen<T>
    where T : unmanaged, INumberBase<T>
{
    // After these rounds supports only grow, so they settle, and no zero is left that the evidence speaks against.
    private const int FreeRounds = 2;

    // Two scores may correlate by this many standard errors.
    private const double MostCorrelation = 3.2;

    // Entries of this many standard errors may go either way. If only such are in dispute, a refit is not worth it.
    private const double Doubtful = 2.3;

    private readonly Covariance<T> covariance;
    private readonly Block<T> vectors;
    private readonly Block<T> standard;
    private readonly Block<T> products;
    private readonly Block<T> gram;
    private readonly Block<T> residuals;
    private readonly Blas blas;
    private readonly double[] rho;
    private readonly double ceiling;
    private readonly Lazy<double> lowerCeiling;

    /// <param name="matrix">The covariance, stored.</param>
    public ZeroScreen(
        Covariance<T> covariance,
        Block<T> matrix,
        SparseEigenSolver<T> solver,
        double[] rho,
        Arena arena,
        Job job
    )
    {
        this.covariance = covariance;
        this.rho = rho;
        vectors = solver.SparseVectors;
        standard = solver.StandardVectors;
        products = new Block<T>(arena, Size, Count);
        residuals = new Block<T>(arena, Size, Count);
        gram = new Block<T>(arena, Count, Count);
        blas = new Blas(arena, job);
        ceiling = NoiseCeilings.OfResiduals(matrix, standard, solver.Values);
        lowerCeiling = new Lazy<double>(() => Math.Min(ceiling, NoiseCeilings.OfPartials(matrix, job)));
    }

    private int Size => vectors.Rows;

    private int Count => vectors.Columns;

    /// <summary>Chooses supports and refits the solver's vectors on them, in turn, until they agree.</summary>
    public void Settle(Continuation<T> refit)
    {
        bool[] last = Array.ConvertAll(vectors.Span.ToArray(), entry => entry != T.Zero);
        for (int round = 0; ; round++)
        {
            bool[] support = ChooseSupport();
            support = round < FreeRounds ? support : [.. support.Zip(last, (now, before) => now || before)];
            if (support.SequenceEqual(last))
            {
                return;
            }

            last = support;
            Impose(support);
            if (!support.Contains(false) || !refit.TryFinish(0))
            {
                standard.Span.CopyTo(vectors.Span);
                refit.Finish(0);
            }
        }
    }

    // What rho makes zero whatever the evidence: next to nothing up to 1, and all but one entry at 10.
    private double ForcedCorrelation(int j) => Math.Min(1, Math.Pow(rho[j] / 10, 1.5));

    private bool[] ChooseSupport()
    {
        covariance.Multiply(vectors, products);
        blas.Multiply(vectors, products, gram, Adjoint.Left);
        products.Span.CopyTo(residuals.Span);
        blas.Multiply(vectors, gram, residuals, factor: -1, keep: 1);

        double[][] sizes = MeasureEntries();
        ZeroGroup[] groups = [.. sizes.Select(column => new ZeroGroup(column, Scalar.Parts<T>()))];
        NoiseFit noise = NoiseFit.Best(groups, Size, ceiling);
        if (noise.Evidence > 0 && noise.Evidence < NoiseFit.Overwhelming((double)Size * Count))
        {
            noise = NoiseFit.Best(groups, Size, lowerCeiling.Value);
        }

        bool[][] supports = new bool[Count][];
        var anchors = new HashSet<int>();
        for (int j = 0; j < Count; j++)
        {
            double cut = Math.Max(
                noise.HasZeros[j] ? groups[j].Cut(noise.Variance) : 0,
                Math.Atanh(ForcedCorrelation(j))
            );
            supports[j] = Array.ConvertAll(sizes[j], size => size > cut || rho[j] == 0);
            double doubt = Math.Max(Doubtful * Math.Sqrt(noise.Variance), Math.Atanh(ForcedCorrelation(j)));
            bool[] present = Array.ConvertAll(vectors.Column(j).ToArray(), entry => entry != T.Zero);
            int[] disputed = [.. Enumerable.Range(0, Size).Where(i => present[i] != supports[j][i])];
            if (noise.HasZeros[j] && disputed.All(i => present[i] && sizes[j][i] > doubt))
            {
                supports[j] = present;
            }

            // Each vector keeps a large entry in a row of its own, so that orthonormal vectors remain possible.
            double[] magnitudes = Array.ConvertAll(vectors.Column(j).ToArray(), Scalar.Magnitude);
            supports[j][Supports.Ranked(magnitudes, j + 1).First(anchors.Add)] = true;
        }

        return [.. Enumerable.Range(0, Count).SelectMany(j => WithCorrelated(supports, j, noise.Variance))];
    }

    // The estimate makes the scores uncorrelated. Two that plainly are not must be free to turn into each other.
    private bool[] WithCorrelated(bool[][] supports, int j, double noise)
    {
        double most = Math.Max(MostCorrelation * Math.Sqrt(noise), ForcedCorrelation(j));
        bool[] support = supports[j];
        for (int k = 0; k < Count; k++)
        {
            if (k != j && Scalar.Magnitude(gram[j, k]) > most * Math.Sqrt(Scalar.Real(gram[j, j] * gram[k, k])))
            {
                support = [.. support.Zip(supports[k], (own, other) => own || other)];
            }
        }

        return support;
    }

    private double[][] MeasureEntries()
    {
        double[][] sizes = [.. Enumerable.Range(0, Count).Select(_ => new double[Size])];
        for (int i = 0; i < Size; i++)
        {
            // room = P_ii, and left = (P S P)_ii
            double room = 1;
            double left = covariance.Variances[i];
            for (int j = 0; j < Count; j++)
            {
                T conjugate = Scalar.Conjugate(vectors[i, j]);
                room -= Scalar.Real(conjugate * vectors[i, j]);
                left -= Scalar.Real(conjugate * (products[i, j] + residuals[i, j]));
            }

            for (int j = 0; j < Count; j++)
            {
                double variance = Scalar.Real(gram[j, j]);
                T pull = Scalar.Times((variance * room) - left, vectors[i, j]) + residuals[i, j];

                // Nothing is left to judge by where the scores hold all of a variable, so its entries count as real.
                bool isJudged = room > 1e-10 && left > 0;
                sizes[j][i] = Math.Asinh(isJudged ? Scalar.Magnitude(pull) / Math.Sqrt(variance * left) : 1);
            }
        }

        return sizes;
    }

    // An entry that is set free starts where a power step would put it.
    private void Impose(bool[] support)
    {
        double largest = Enumerable.Range(0, Count).Max(j => Scalar.Real(gram[j, j]));
        Span<T> entries = vectors.Span;
        for (int i = 0; i < support.Length; i++)
        {
            T free = entries[i] != T.Zero ? entries[i] : Scalar.Times(1 / largest, products.Span[i]);
            entries[i] = support[i] ? free : T.Zero;
        }
    }
}
