using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>All that is needed to score and complete new rows.</summary>
public sealed class LowRankModel
{
    // The stored form is described in docs/architecture.md. FromArray must go on accepting every released version.
    private const int FormatVersion = 1,
        HeaderLength = 4;

    private readonly Matrix factors,
        loadings;
    private readonly double ridge;

    /// <param name="factors">The column factors that rows are regressed on. They span the loadings.</param>
    internal LowRankModel(double[] centre, Matrix factors, Matrix loadings, double ridge) =>
        (Centre, this.factors, this.loadings, this.ridge) = (centre, factors, loadings, ridge);

    internal double[] Centre { get; }

    public static LowRankModel FromArray(ReadOnlySpan<double> stored)
    {
        InputException.ThrowUnless(
            stored.IsEmpty || !(stored[0] > FormatVersion),
            "model has a format version that this release cannot read; upgrade wynn"
        );
        InputException.ThrowUnless(
            stored is [FormatVersion, >= 1 and var m, >= 1 and var r, >= 0, ..]
                && double.IsInteger(m)
                && double.IsInteger(r)
                && stored.Length == HeaderLength + m + (2 * m * r)
                && TensorPrimitives.IsFiniteAll(stored),
            "model is damaged or is not a low-rank model; pass the model of a fit unchanged"
        );
        (int columns, int rank) = ((int)stored[1], (int)stored[2]);
        ReadOnlySpan<double> matrices = stored[(HeaderLength + columns)..];
        return new LowRankModel(
            [.. stored.Slice(HeaderLength, columns)],
            new Matrix(columns, rank, [.. matrices[..(columns * rank)]]),
            new Matrix(columns, rank, [.. matrices[(columns * rank)..]]),
            stored[3]
        );
    }

    /// <summary>The model as finite numbers, the first of which is the format version.</summary>
    public double[] ToArray() =>
        [FormatVersion, loadings.Rows, loadings.Columns, ridge, .. Centre, .. factors.Data, .. loadings.Data];

    /// <summary>Regresses each row's observed cells on the fit's columns. The warnings name rows with fewer cells than the rank.</summary>
    public (Matrix Scores, IReadOnlyList<string> Warnings) Score(WeightedMatrix data, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        InputException.ThrowUnless(
            data.Columns == loadings.Rows,
            $"data has {data.Columns} columns but the model has {loadings.Rows}; give the columns of the fit, in its order"
        );
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        var cells = new ObservedCells(data, Centre, keeps: null, arena, job);
        Panel columns = Panel.Allocate(arena, factors.Rows, factors.Columns),
            rows = Panel.Allocate(arena, data.Rows, factors.Columns);
        for (int k = 0; k < factors.Data.Length; k++)
        {
            columns[k % factors.Rows, k / factors.Rows] = factors.Data[k];
        }

        new SideSolver(cells.ByRow, cells.Count, factors.Columns, job).Solve(columns, ridge / cells.WeightUnit, rows);
        Matrix scores = rows.ToMatrix(factors.Columns).Times(factors.TransposeTimes(loadings));
        Vectors.Scale(cells.ValueUnit, scores.Data, scores.Data);
        InputException.ThrowUnless(
            TensorPrimitives.IsFiniteAll<double>(scores.Data),
            "data is out of all proportion to the model, or the model is damaged; give rows on the scale of the fit"
        );
        return (scores, [.. LowRankWarnings.OfThinLines(cells.ByRow, "row", factors.Columns)]);
    }

    /// <summary>Writes the centre plus the scores times the transposed loadings, column-major.</summary>
    public void Reconstruct(Matrix scores, Span<double> fitted)
    {
        ArgumentNullException.ThrowIfNull(scores);
        InputException.ThrowUnless(
            scores.Columns == loadings.Columns && fitted.Length == (long)scores.Rows * loadings.Rows,
            $"fitted has room for {fitted.Length} numbers; give {scores.Rows} x {loadings.Rows}"
        );
        for (int j = 0; j < loadings.Rows; j++)
        {
            Span<double> column = fitted.Slice(j * scores.Rows, scores.Rows);
            column.Fill(Centre[j]);
            for (int s = 0; s < scores.Columns; s++)
            {
                Vectors.AddScaled(loadings[j, s], scores.Column(s), column);
            }
        }
    }

    /// <summary>Writes the data, with the fit in the cells of weight zero.</summary>
    public void Complete(WeightedMatrix data, Matrix scores, Span<double> completed)
    {
        ArgumentNullException.ThrowIfNull(data);
        Reconstruct(scores, completed);
        double[] weights = new double[data.Rows];
        for (int j = 0; j < data.Columns; j++)
        {
            data.GetWeights(j, weights);
            ReadOnlySpan<double> values = data.Column(j);
            Span<double> column = completed.Slice(j * data.Rows, data.Rows);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = weights[i] > 0 ? values[i] : column[i];
            }
        }
    }
}
