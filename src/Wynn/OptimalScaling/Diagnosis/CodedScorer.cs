using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// The unrotated scores of the fit's own rows, from the design's codes. <see cref="Scorer"/> gives the same from the
/// table itself, at several times the cost.
/// </summary>
internal sealed unsafe class CodedScorer
{
    private readonly Design design;
    private readonly double[] offsets;
    private readonly Panel one;

    // A variable with few cells has a table of what each adds to the scores. Any other has its values and its weights.
    private readonly List<CellTable> tabled = [];
    private readonly List<(Codes Codes, Buffer<double> Values, double[] Weights)> others = [];

    public CodedScorer(Design design, NonlinearPcaResult fit, Arena arena)
    {
        this.design = design;
        Width = Panel.WidthFor(design.Dimensions);
        Matrix unrotation = fit.Rotation.Transpose();
        offsets = new Matrix(1, design.Dimensions, fit.Model.ScoreOffsets).Times(unrotation).Data;

        // Without a rotation the matrix holds only the signs that the user asked for.
        bool isRotated = fit.Options.Rotation != RotationMethod.None || !fit.Options.Signs.IsEmpty;
        foreach ((int j, VariableModel model) in fit.Model.Variables.Index().Where(entry => entry.Item.IsActive))
        {
            Matrix weights = isRotated ? model.ScoreWeights.Times(unrotation) : model.ScoreWeights;
            AddVariable(design.Variables[j].Cells, model, weights.Transpose(), arena);
        }

        one = Panel.Allocate(arena, 1, Width);
    }

    public int Width { get; }

    /// <summary>The scores of one row. Not for several threads at once.</summary>
    public double[] Score(int row)
    {
        Score(row, one);
        return [.. one[0][..design.Dimensions]];
    }

    /// <summary>Fills the panel with the scores of the rows from <paramref name="start"/>.</summary>
    public void Score(int start, Panel scores)
    {
        scores.Span.Clear();
        RowSums.Gather(CollectionsMarshal.AsSpan(tabled), start, scores);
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
            bool isKeyed = category == cells.Categories ? cells.SplitsMissing : cells.SplitsObserved;
            for (int cell = cells.Start(category), keyed = -1; cell < cells.Start(category + 1); cell++)
            {
                // A category's cells are in the order of their keys, so the next key is often the one.
                if (isKeyed && model.Keys[++keyed] != cells.Keys[cell])
                {
                    keyed = model.Keys.AsSpan().BinarySearch(cells.Keys[cell]);
                }

                values[cell] = isKeyed ? model.KeyedValues[keyed, copy] : value;
            }
        }

        return values;
    }

    // The weights are dimensions x copies.
    private void AddVariable(Cells cells, VariableModel model, Matrix weights, Arena arena)
    {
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
            tabled.Add(new CellTable(cells.Codes, table));
        }
    }
}
