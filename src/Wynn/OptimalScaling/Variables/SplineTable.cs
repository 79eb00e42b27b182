using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// A spline space as functions over the cells, centred and orthonormal under the cell shares; the constant comes last
/// if wanted. Shapes: each function has Length values, and one coefficient per B-spline that is non-zero on the data.
/// </summary>
internal sealed class SplineTable
{
    private readonly Buffer<double> functions;
    private readonly List<double[]> coefficients = [];

    /// <param name="averagesMissing">
    /// Whether the missing cell belongs to the table, as the average of the B-splines.
    /// </param>
    public SplineTable(BSplines splines, Cells cells, bool averagesMissing, bool keepsConstant, Arena arena)
    {
        Length = cells.Observed + (averagesMissing ? 1 : 0);
        functions = arena.Doubles((long)Length * (splines.Count + 1));
        SplineCount = Tabulate(splines, cells);
        ReadOnlySpan<double> shares = cells.Shares.First(Length);
        Share = TensorPrimitives.Sum(shares);
        if (averagesMissing)
        {
            AverageInLastCell();
        }

        Orthonormalize(shares);
        CentredCount = Count;
        if (keepsConstant)
        {
            AppendConstant();
        }
    }

    public int Length { get; }

    public int Count => coefficients.Count;

    public int CentredCount { get; }

    public int SplineCount { get; }

    /// <summary>The total share of the cells covered.</summary>
    public double Share { get; }

    public Span<double> Function(int k) => functions.Span.Slice(k * Length, Length);

    /// <summary>The B-spline coefficients of the combination of functions with these coordinates.</summary>
    public void GetCoefficients(ReadOnlySpan<double> coordinates, Span<double> destination)
    {
        destination.Clear();
        for (int k = 0; k < Count; k++)
        {
            Vectors.AddScaled(coordinates[k], coefficients[k], destination);
        }
    }

    private static double Dot(ReadOnlySpan<double> shares, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Cancellation.Check(8L * shares.Length);
        Vector256<double> sums = default;
        int i = 0;
        for (; i <= shares.Length - Vectors.Lanes; i += Vectors.Lanes)
        {
            sums += Vector256.Create(shares[i..]) * Vector256.Create(x[i..]) * Vector256.Create(y[i..]);
        }

        double sum = Vector256.Sum(sums);
        for (; i < shares.Length; i++)
        {
            sum += shares[i] * x[i] * y[i];
        }

        return sum;
    }

    private int Tabulate(BSplines splines, Cells cells)
    {
        Span<double> values = stackalloc double[splines.Degree + 1];
        for (int cell = 0; cell < cells.Observed; cell++)
        {
            Cancellation.CheckAt(cell);
            int first = splines.Evaluate(cells.Column.Values[cell], values);
            for (int k = 0; k < values.Length; k++)
            {
                functions[((first + k) * Length) + cell] = values[k];
            }
        }

        int used = 0;
        for (int k = 0; k < splines.Count; k++)
        {
            Cancellation.Check(Length);
            if (Function(k).ContainsAnyExcept(0))
            {
                Function(k).CopyTo(Function(used++));
            }
        }

        return used;
    }

    private void AverageInLastCell()
    {
        for (int k = 0; k < SplineCount; k++)
        {
            Function(k)[^1] = 1.0 / SplineCount;
        }
    }

    // B-splines sum to one, so after centring the first is redundant.
    private void Orthonormalize(ReadOnlySpan<double> shares)
    {
        for (int k = 1; k < SplineCount; k++)
        {
            Function(k).CopyTo(Function(Count));
            AppendIfIndependent(k, shares);
        }
    }

    private void AppendConstant()
    {
        Function(Count).Fill(1 / Math.Sqrt(Share));
        coefficients.Add([.. Enumerable.Repeat(1 / Math.Sqrt(Share), SplineCount)]);
    }

    // Gram-Schmidt, twice, on the function in slot Count, with the same operations on its coefficients.
    private void AppendIfIndependent(int spline, ReadOnlySpan<double> shares)
    {
        Span<double> function = Function(Count);
        double[] combination = new double[SplineCount];
        combination[spline] = 1;
        double centredNorm = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            double mean = Vectors.Dot(shares, function) / Share;
            TensorPrimitives.Subtract(function, mean, function);
            TensorPrimitives.Subtract(combination, mean, combination);
            centredNorm = Math.Max(centredNorm, Math.Sqrt(Dot(shares, function, function)));
            for (int k = 0; k < Count; k++)
            {
                double overlap = Dot(shares, Function(k), function);
                Vectors.AddScaled(-overlap, Function(k), function);
                Vectors.AddScaled(-overlap, coefficients[k], combination);
            }
        }

        double norm = Math.Sqrt(Dot(shares, function, function));
        if (norm > 1e-8 * centredNorm)
        {
            Vectors.Scale(1 / norm, function, function);
            Vectors.Scale(1 / norm, combination, combination);
            coefficients.Add(combination);
        }
    }
}
