using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Starting;

/// <summary>
/// Object scores Z, held by row of the fit. S holds the rows' shares of the weight, and M the same times the part of
/// each row that is in the loss; standard scores have Z' M 1 = 0 and Z' M Z = I.
/// </summary>
internal sealed class RowScores
{
    private readonly Design design;
    private readonly Job job;
    private readonly Panel rows;
    private readonly Panel cells;

    // M^(1/2), and M^(1/2) Z by column, where the inner product is the plain one.
    private readonly Buffer<double> roots;
    private readonly Buffer<double> columns;

    public RowScores(Design design, Arena arena, Job job)
    {
        this.design = design;
        this.job = job;
        rows = Panel.Allocate(arena, design.Rows, design.PanelWidth);
        cells = Panel.Allocate(arena, design.TotalCells, design.PanelWidth);
        roots = arena.Doubles(design.Rows);
        columns = arena.Doubles((long)design.Rows * design.Dimensions);
        for (int i = 0; i < design.Rows; i++)
        {
            roots[i] = design.Sample.Share(i) / Math.Sqrt(design.RowWeight(i));
        }
    }

    /// <summary>Negates columns of the rotation, so that each dimension agrees with the reference's.</summary>
    /// <param name="weights">The scores before the rotation are the active copies times these.</param>
    public static Matrix SignLike(
        Design design,
        ReadOnlySpan<double> reference,
        Transformations active,
        Matrix weights,
        Matrix rotation,
        Job job
    )
    {
        using var arena = new Arena();
        Panel targets = Panel.Allocate(arena, design.Coordinates, design.PanelWidth);
        Panel overlaps = Panel.Allocate(arena, active.Columns, design.PanelWidth);
        var scores = new RowScores(design, arena, job);
        scores.Read(reference, "signs");
        scores.FindTargets(targets);
        active.Gather(targets, overlaps);
        Matrix covariances = overlaps
            .ToMatrix(design.Dimensions)
            .TransposeTimes(weights.Times(SmallMatrices.Inverse(rotation).Transpose()));

        // Adding zero turns -0 into 0.
        return Matrix.Create(rotation.Rows, rotation.Columns, (i, s) =>
            (covariances[s, s] < 0 ? -rotation[i, s] : rotation[i, s]) + 0.0
        );
    }

    /// <summary>Takes scores by the caller's rows, and centres them.</summary>
    public void Read(ReadOnlySpan<double> scores, string name)
    {
        int height = scores.Length / design.Dimensions;
        for (int s = 0; s < design.Dimensions; s++)
        {
            ReadOnlySpan<double> given = scores.Slice(s * height, height);
            Span<double> column = Column(s);
            double size = Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude(given)), double.Epsilon);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = roots[i] * (given[design.Sample.SourceRow(i)] / size);
            }

            double before = Vectors.Norm(column);
            Centre(column);
            InputException.ThrowUnless(
                Vectors.Normalize(column) > 1e-10 * before,
                $"{name} is constant in column {s + 1}; give scores that vary"
            );
        }
    }

    /// <summary>Writes the scores by the caller's rows. Those outside the fit score 0.</summary>
    public void Write(Span<double> scores)
    {
        int height = scores.Length / design.Dimensions;
        scores.Clear();
        for (int s = 0; s < design.Dimensions; s++)
        {
            ReadOnlySpan<double> column = Column(s);
            for (int i = 0; i < column.Length; i++)
            {
                scores[(s * height) + design.Sample.SourceRow(i)] = column[i] / roots[i];
            }
        }
    }

    /// <summary>Z = (S / M) Q Y, centred, for the coordinates Y.</summary>
    public void Evaluate(Panel coordinates)
    {
        rows.Span.Clear();
        for (int j = 0; j < design.Variables.Length; j++)
        {
            job.Checkpoint();
            Panel own = design.CellsOf(j, cells);
            design.Variables[j].Basis.Expand(design.CoordinatesOf(j, coordinates), own);
            RowCrossProduct.AddCellValues(design.Variables[j].Cells.Codes, 0, own, rows);
        }

        for (int s = 0; s < design.Dimensions; s++)
        {
            Span<double> column = Column(s);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = rows[i, s] * design.Sample.Share(i) / roots[i];
            }

            Centre(column);
        }
    }

    /// <summary>Z = (S / M) Z, which stretches the rows that have passive cells.</summary>
    public void Stretch()
    {
        for (int s = 0; s < design.Dimensions; s++)
        {
            Span<double> column = Column(s);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] *= design.RowWeight(i) / design.Sample.Share(i);
            }
        }
    }

    /// <summary>Gram-Schmidt; gives what each column was divided by, or 0 if it repeats earlier ones.</summary>
    public void Orthonormalize(Span<double> lengths)
    {
        for (int s = 0; s < design.Dimensions; s++)
        {
            job.Checkpoint();
            double before = Vectors.Norm(Column(s));
            double length = GramSchmidt.Orthonormalize<double>(columns.First(s * design.Rows), Column(s));
            lengths[s] = length > 1e-10 * before ? length : 0;
        }
    }

    /// <summary>T = Q' S Z</summary>
    public void FindTargets(Panel targets)
    {
        for (int s = 0; s < design.Dimensions; s++)
        {
            ReadOnlySpan<double> column = Column(s);
            for (int i = 0; i < column.Length; i++)
            {
                rows[i, s] = column[i] * design.Sample.Share(i) / roots[i];
            }
        }

        cells.Span.Clear();
        for (int j = 0; j < design.Variables.Length; j++)
        {
            job.Checkpoint();
            Panel own = design.CellsOf(j, cells);
            RowCrossProduct.AddRowValues(design.Variables[j].Cells.Codes, rows, own);
            design.Variables[j].Basis.Collect(own, design.CoordinatesOf(j, targets));
        }
    }

    private Span<double> Column(int dimension) => columns.Slice(dimension * design.Rows, design.Rows);

    private void Centre(Span<double> column) =>
        Vectors.AddScaled(-Vectors.Dot(roots, column) / Vectors.Dot(roots, roots), roots, column);
}
