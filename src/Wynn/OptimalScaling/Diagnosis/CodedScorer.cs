using System.Runtime.Intrinsics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// The unrotated scores of the fit's own rows, from the design's codes. <see cref="Scorer"/> gives the same from the
/// table itself, at several times the cost.
/// </summary>
internal sealed unsafe class CodedScorer
{
    private const int ColumnsAtOnce = 4;

    private readonly Design design;
    private readonly double[] offsets;

    // A variable with few cells has a table of what each adds to the scores. Any other has its values and its weights.
    private readonly List<(Codes Codes, Panel Table)> tabled = [];
    private readonly List<(Codes Codes, Buffer<double> Values, double[] Weights)> others = [];

    public CodedScorer(Design design, NonlinearPcaResult fit, Arena arena)
    {
        this.design = design;
        Width = Panel.WidthFor(design.Dimensions);
        Matrix unrotation = fit.Rotation.Transpose();
        offsets = new Matrix(1, design.Dimensions, fit.Model.ScoreOffsets).Times(unrotation).Data;
        foreach ((int j, VariableModel model) in fit.Model.Variables.Index().Where(entry => entry.Item.IsActive))
        {
            Cells cells = design.Variables[j].Cells;
            Matrix weights = model.ScoreWeights.Times(unrotation).Transpose();
            Panel table = Panel.Allocate(arena, cells.Codes.IsNarrow ? cells.Count : 0, Width);
            for (int c = 0; c < model.Copies; c++)
            {
                Buffer<double> values = CellValues(cells, model, c, arena);
                for (int cell = 0; cell < table.Rows; cell++)
                {
                    Vectors.AddScaled(values[cell], weights.Column(c), table[cell][..design.Dimensions]);
                }

                if (!cells.Codes.IsNarrow)
                {
                    others.Add((cells.Codes, values, [.. weights.Column(c), .. new double[Width - design.Dimensions]]));
                }
            }

            if (cells.Codes.IsNarrow)
            {
                tabled.Add((cells.Codes, table));
            }
        }
    }

    public int Width { get; }

    /// <summary>Fills the panel with the scores of the rows from <paramref name="start"/>.</summary>
    public void Score(int start, Panel scores)
    {
        scores.Span.Clear();
        int next = 0;
        for (; next + ColumnsAtOnce <= tabled.Count; next += ColumnsAtOnce)
        {
            AddFour(next, start, scores);
        }

        for (; next < tabled.Count; next++)
        {
            RowCrossProduct.AddCellValues(tabled[next].Codes, start, tabled[next].Table, scores);
        }

        foreach ((Codes codes, Buffer<double> values, double[] weights) in others)
        {
            for (int i = 0; i < scores.Rows; i++)
            {
                Vectors.AddScaled(values[codes.Wide[start + i]], weights, scores[i]);
            }
        }

        for (int i = 0; i < scores.Rows && design.Sample.HasPassiveCells; i++)
        {
            Vectors.Scale(design.RowWeight(start + i) / design.Sample.Share(start + i), scores[i], scores[i]);
            Vectors.AddScaled(1, offsets, scores[i][..offsets.Length]);
        }
    }

    private static Buffer<double> CellValues(Cells cells, VariableModel model, int copy, Arena arena)
    {
        Buffer<double> values = arena.Doubles(cells.Count);
        Buffer<double> observed = cells.Column.Values;
        var range = new ValueRange(model.Values[0], model.Values[^1]);
        ReadOnlySpan<double> table = model.Table.Column(copy);
        for (int category = 0; category <= cells.Categories; category++)
        {
            double value =
                category == cells.Categories ? model.Missing[copy]
                : model.Rule == NewValueRule.Extrapolate
                    ? table[0] + (range.Position(observed[category]) * (table[1] - table[0]))
                : table[category];
            for (int cell = cells.Start(category); cell < cells.Start(category + 1); cell++)
            {
                int keyed = model.Keys.Length > 0 ? model.Keys.AsSpan().BinarySearch(cells.Keys[cell]) : -1;
                values[cell] = keyed >= 0 ? model.KeyedValues[keyed, copy] : value;
            }
        }

        return values;
    }

    // Four columns a pass, so that the sums are loaded and stored a quarter as often.
    private void AddFour(int first, int start, Panel scores)
    {
        byte* a = tabled[first].Codes.Narrow + start;
        byte* b = tabled[first + 1].Codes.Narrow + start;
        byte* c = tabled[first + 2].Codes.Narrow + start;
        byte* d = tabled[first + 3].Codes.Narrow + start;
        nint width = Width;
        for (int lane = 0; lane < width; lane += Vectors.Lanes)
        {
            double* ofA = tabled[first].Table.Data + lane;
            double* ofB = tabled[first + 1].Table.Data + lane;
            double* ofC = tabled[first + 2].Table.Data + lane;
            double* ofD = tabled[first + 3].Table.Data + lane;
            double* row = scores.Data + lane;
            for (nint i = 0, count = scores.Rows; i < count; i++, row += width)
            {
                Vector256<double> left = Vector256.Load(ofA + (a[i] * width)) + Vector256.Load(ofB + (b[i] * width));
                Vector256<double> right = Vector256.Load(ofC + (c[i] * width)) + Vector256.Load(ofD + (d[i] * width));
                (Vector256.Load(row) + left + right).Store(row);
            }
        }
    }
}
