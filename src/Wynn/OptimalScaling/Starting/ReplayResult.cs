using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Results;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Starting;

/// <summary>The state in which a peer's iteration stops. Supplementary variables count in every table.</summary>
internal sealed class ReplayResult
{
    public ReplayResult(Design design, ScoreIteration iteration, ICrossProduct product, Arena arena, Job job)
    {
        int dimensions = design.Dimensions;
        int count = design.Variables.Length;
        Transformations copies = iteration.Copies;
        Weights = [.. Enumerable.Range(0, count).Select(j => iteration.WeightsOf(j).ToMatrix(dimensions))];
        Variables = new VariableResult[count];
        Centroids = new Matrix[count];
        job.For(count, 20.0 * design.TotalCells, j =>
        {
            job.Checkpoint();
            Variables[j] = VariableSummary.Build(design, j, copies, Weights[j], new Matrix(0, dimensions)).Result;
            Centroids[j] = FindCentroids(design.Variables[j], design.CoordinatesOf(j, iteration.Targets), dimensions);
        });
        MeanDiscrimination = MeanOf([.. Variables.Select(variable => variable.Discrimination)]);
        Loadings = FindLoadings(design, iteration, arena);
        (Correlations, Spectrum) = Correlate(copies, product, arena, job);
        Stretches = [.. iteration.Stretches];
    }

    /// <summary>For each variable, copies x dimensions: the weights of its last step.</summary>
    public Matrix[] Weights { get; }

    /// <summary>The tables of each variable, with those weights in the place of loadings.</summary>
    public VariableResult[] Variables { get; }

    /// <summary>For each variable, cells x dimensions: the scores projected onto its basis.</summary>
    public Matrix[] Centroids { get; }

    public Matrix MeanDiscrimination { get; }

    /// <summary>The correlations of the last copies with the scores.</summary>
    public Matrix Loadings { get; }

    public Matrix Correlations { get; }

    public double[] Spectrum { get; }

    public double[] Stretches { get; }

    /// <summary>Fills the outputs that are not empty. Rows outside the fit get zeros.</summary>
    public static void WriteRows(Design design, ScoreIteration iteration, TransformOutputs outputs, int rows, Job job)
    {
        Transformations copies = iteration.Copies;
        RequireRoom(outputs.Scores, rows, design.Dimensions, "scores");
        RequireRoom(outputs.Transformed, rows, copies.Columns, "transformed");
        RequireRoom(outputs.FirstDimension, rows, design.Variables.Length, "first_dimension");
        if (!outputs.Scores.IsEmpty)
        {
            iteration.WriteScores(outputs.Scores.Span[..(rows * design.Dimensions)]);
        }

        for (int j = 0; j < design.Variables.Length; j++)
        {
            job.Checkpoint();
            using var temporary = new Arena();
            Variable variable = design.Variables[j];
            Buffer<double> values = temporary.Doubles(variable.Cells.Count);
            Buffer<double> points = temporary.Doubles(variable.Cells.Count);
            for (int c = 0; c < variable.Copies; c++)
            {
                variable.Basis.Expand(Panel.OfColumn(copies.Copy(j, c)), Panel.OfColumn(values));
                Vectors.Scale(outputs.Scale, values, values);
                Vectors.AddScaled(iteration.WeightsOf(j)[c, 0], values, points);
                WriteColumn(
                    design.Sample,
                    variable.Cells,
                    values,
                    outputs.Transformed,
                    copies.ColumnStart(j) + c,
                    rows
                );
            }

            WriteColumn(design.Sample, variable.Cells, points, outputs.FirstDimension, j, rows);
        }
    }

    // Spare columns are allowed, since the caller cannot know to how many copies a column will be lowered.
    private static void RequireRoom(Memory<double> output, int rows, int columns, string name) =>
        InputException.ThrowUnless(
            output.IsEmpty || output.Length >= (long)rows * columns,
            $"{name} has room for {output.Length} numbers; give at least {rows} x {columns}"
        );

    private static void WriteColumn(
        Sample sample,
        Cells cells,
        ReadOnlySpan<double> values,
        Memory<double> output,
        int column,
        int rows
    )
    {
        if (output.IsEmpty)
        {
            return;
        }

        Span<double> destination = output.Span.Slice(column * rows, rows);
        destination.Clear();
        Codes codes = cells.Codes;
        for (int i = 0; i < sample.Count; i++)
        {
            destination[sample.SourceRow(i)] = values[codes[i]];
        }
    }

    private static Matrix FindCentroids(Variable variable, Panel targets, int dimensions)
    {
        using var temporary = new Arena();
        Panel values = Panel.Allocate(temporary, variable.Cells.Count, targets.Width);
        variable.Basis.Expand(targets, values);
        return values.ToMatrix(dimensions);
    }

    private static Matrix MeanOf(Matrix[] squares) =>
        Matrix.Create(squares[0].Rows, squares[0].Columns, (s, t) => squares.Average(square => square[s, t]));

    // A = U' T
    private static Matrix FindLoadings(Design design, ScoreIteration iteration, Arena arena)
    {
        Panel loadings = Panel.Allocate(arena, iteration.Copies.Columns, design.PanelWidth);
        iteration.Copies.Gather(iteration.Targets, loadings);
        return loadings.ToMatrix(design.Dimensions);
    }

    private static (Matrix Correlations, double[] Spectrum) Correlate(
        Transformations copies,
        ICrossProduct product,
        Arena arena,
        Job job
    )
    {
        Panel reduced = Panel.Allocate(arena, copies.Columns, copies.Columns);
        product.Reduce(copies, reduced);
        Matrix correlations = reduced.ToMatrix(copies.Columns);
        double[] increasing = new Blas(arena, job).PrepareDecomposition(reduced, wantsVectors: false)();
        return (correlations, [.. increasing.OrderDescending()]);
    }
}
