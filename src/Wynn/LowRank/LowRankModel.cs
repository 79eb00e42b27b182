using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>All that is needed to score and complete new rows.</summary>
public sealed class LowRankModel
{
    // The stored form is described in docs/architecture.md. FromArray must go on accepting every released version.
    private const int FormatVersion = 2;
    private const int HeaderLength = 4;

    private readonly Matrix factors;
    private readonly Matrix loadings;

    /// <param name="factors">The column factors that rows are regressed on. They span the loadings.</param>
    internal LowRankModel(double[] centre, Matrix factors, Matrix loadings, double ridge)
    {
        Centre = centre;
        this.factors = factors;
        this.loadings = loadings;
        Ridge = ridge;
        Scales = [.. centre.Select(_ => 1.0)];
        ColumnWeights = [.. Scales];
    }

    internal double[] Centre { get; }

    internal double Ridge { get; }

    internal double[] Scales { get; init; }

    /// <summary>Those of the fit, which new rows get unless they bring their own.</summary>
    internal double[] ColumnWeights { get; init; }

    /// <summary>Whether the fit found its row weights in the cell weights, as scoring then must too.</summary>
    internal bool ReadsRowWeightsInCells { get; init; }

    /// <summary>Reads what <see cref="ToArray"/> wrote, in this release or an earlier one.</summary>
    public static LowRankModel FromArray(ReadOnlySpan<double> stored)
    {
        const string Damaged = "model is damaged or is not a low-rank model; pass the model of a fit unchanged";
        InputException.ThrowUnless(
            stored.IsEmpty || !(stored[0] > FormatVersion),
            "model has a format version that this release cannot read; upgrade wynn"
        );
        InputException.ThrowUnless(
            stored is [(1 or 2) and var version, >= 1 and var m, >= 1 and var r, >= 0, ..]
                && double.IsInteger(m)
                && double.IsInteger(r)
                && stored.Length == HeaderLength + m + (2 * m * r) + (version == 1 ? 0 : (2 * m) + 1)
                && TensorPrimitives.IsFiniteAll(stored),
            Damaged
        );
        int columns = (int)stored[1];
        int rank = (int)stored[2];
        double[] centre = [.. stored.Slice(HeaderLength, columns)];
        ReadOnlySpan<double> matrices = stored.Slice(HeaderLength + columns, 2 * columns * rank);
        var factors = new Matrix(columns, rank, [.. matrices[..(columns * rank)]]);
        var loadings = new Matrix(columns, rank, [.. matrices[(columns * rank)..]]);
        if (stored[0] == 1)
        {
            return new LowRankModel(centre, factors, loadings, stored[3]);
        }

        ReadOnlySpan<double> tail = stored[^((2 * columns) + 1)..];
        InputException.ThrowUnless(TensorPrimitives.Min(tail[..columns]) > 0 && tail[^1] is (0 or 1), Damaged);
        return new LowRankModel(centre, factors, loadings, stored[3])
        {
            Scales = [.. tail[..columns]],
            ColumnWeights = [.. tail[columns..^1]],
            ReadsRowWeightsInCells = tail[^1] == 1,
        };
    }

    /// <summary>The model as finite numbers, the first of which is the oldest format version that holds it.</summary>
    public double[] ToArray()
    {
        double[] common = [loadings.Rows, loadings.Columns, Ridge, .. Centre, .. factors.Data, .. loadings.Data];
        return ReadsRowWeightsInCells || Scales.Concat(ColumnWeights).Any(value => value != 1)
            ? [FormatVersion, .. common, .. Scales, .. ColumnWeights, ReadsRowWeightsInCells ? 1 : 0]
            : [1, .. common];
    }

    /// <summary>
    /// Regresses each row's observed cells on the fit's columns. The warnings name rows with fewer cells than the rank.
    /// </summary>
    public (Matrix Scores, IReadOnlyList<string> Warnings) Score(WeightedMatrix data, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        using Job job = Job.Start(execution);
        return Score(data, job);
    }

    /// <summary>Writes the fitted rows that the scores stand for, column-major.</summary>
    public void Reconstruct(Matrix scores, Span<double> fitted)
    {
        ArgumentNullException.ThrowIfNull(scores);
        InputException.ThrowUnless(
            scores.Columns == loadings.Columns && fitted.Length == (long)scores.Rows * loadings.Rows,
            $"fitted has room for {fitted.Length} numbers; give {scores.Rows} x {loadings.Rows}"
        );
        for (int j = 0; j < loadings.Rows; j++)
        {
            Cancellation.Check(fitted.Length);
            Span<double> column = fitted.Slice(j * scores.Rows, scores.Rows);
            column.Fill(Centre[j]);
            for (int s = 0; s < scores.Columns; s++)
            {
                Vectors.AddScaled(Scales[j] * loadings[j, s], scores.Column(s), column);
            }
        }
    }

    /// <summary>The fit in some cells alone, given by their rows and columns from 0.</summary>
    public double[] Reconstruct(Matrix scores, ReadOnlySpan<double> rows, ReadOnlySpan<double> columns)
    {
        ArgumentNullException.ThrowIfNull(scores);
        InputException.ThrowUnless(
            rows.Length == columns.Length,
            $"cells has {rows.Length} rows but {columns.Length} columns; give one of each for every cell"
        );
        static bool IsIndex(double index, int count) => double.IsInteger(index) && index >= 0 && index < count;
        double[] fitted = new double[rows.Length];
        for (int k = 0; k < fitted.Length; k++)
        {
            Cancellation.CheckAt(k);
            if (!IsIndex(rows[k], scores.Rows) || !IsIndex(columns[k], loadings.Rows))
            {
                throw new InputException(
                    $"cells has a position outside the {scores.Rows} x {loadings.Rows} matrix; correct pair {k + 1}"
                );
            }

            int j = (int)columns[k];
            fitted[k] = Centre[j];
            for (int s = 0; s < scores.Columns; s++)
            {
                fitted[k] += Scales[j] * loadings[j, s] * scores[(int)rows[k], s];
            }
        }

        return fitted;
    }

    /// <summary>Writes the data, with the fit in the cells of weight zero.</summary>
    public void Complete(WeightedMatrix data, Matrix scores, Span<double> completed)
    {
        ArgumentNullException.ThrowIfNull(data);
        Reconstruct(scores, completed);

        // A column that counts for nothing in the fit still has its observed values.
        data = data with { ColumnWeights = default };
        double[] weights = new double[data.Rows];
        for (int j = 0; j < data.Columns; j++)
        {
            Cancellation.Check(data.StoredCells);
            data.GetWeights(j, weights);
            ReadOnlySpan<double> values = data.Column(j);
            ReadOnlySpan<int> rows = data.RowsOf(j);
            Span<double> column = completed.Slice(j * data.Rows, data.Rows);
            for (int k = 0; k < values.Length; k++)
            {
                int i = rows.IsEmpty ? k : rows[k];
                column[i] = weights[k] > 0 ? values[k] : column[i];
            }
        }
    }

    internal (Matrix Scores, IReadOnlyList<string> Warnings) Score(WeightedMatrix data, Job job)
    {
        InputException.ThrowUnless(
            data.Columns == loadings.Rows,
            $"{Named.Data} has {data.Columns} columns but the model has {loadings.Rows}; "
                + "give the columns of the fit, in its order"
        );
        data.Validate();

        // Repeating a row does not change its scores.
        data = (ReadsRowWeightsInCells ? data.WithRowWeightsFromCells() ?? data : data) with
        {
            RowWeights = default,
            ColumnWeights = data.ColumnWeights.IsEmpty ? ColumnWeights : data.ColumnWeights,
        };
        using var arena = new Arena();
        var cells = new ObservedCells(data, new Standardization(Centre, Scales), arena, job);
        var shape = new FactorShape(factors.Columns, HasMeans: false, Ridge / cells.WeightUnit);
        Panel columns = Panel.Allocate(arena, factors.Rows, shape.Rank);
        Panel rows = Panel.Allocate(arena, data.Rows, shape.Rank);
        for (int k = 0; k < factors.Data.Length; k++)
        {
            columns[k % factors.Rows, k / factors.Rows] = factors.Data[k];
        }

        SideSolver.OfRows(cells, shape, job).Solve(columns, rows);
        Matrix scores = rows.ToMatrix(shape.Rank).Times(factors.TransposeTimes(loadings));
        Vectors.Scale(cells.ValueUnit, scores.Data, scores.Data);
        InputException.ThrowUnless(
            scores.Data.Length == 0 || TensorPrimitives.IsFiniteAll<double>(scores.Data),
            $"{Named.Data} is out of all proportion to the model, or the model is damaged; "
                + "give rows on the scale of the fit"
        );
        return (scores, [.. LowRankWarnings.OfThinRows(cells, shape.Rank)]);
    }
}
