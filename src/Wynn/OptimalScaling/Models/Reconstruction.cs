using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Models;

/// <summary>
/// From scores z back to one column's values. The fit's estimate of the quantified cell is x = A z, for the column's
/// loadings A (copies x dimensions). A linear column takes the value on its line, and any other the value whose
/// quantification is nearest to x.
/// </summary>
internal sealed class Reconstruction
{
    private const double Pooled = 1e-9;

    private readonly VariableModel variable;
    private readonly Matrix loadings;

    // One value for each distinct quantification, by increasing first copy.
    private readonly int[] candidates;
    private readonly double[] firstCopies;

    private Reconstruction(VariableModel variable, Matrix loadings)
    {
        this.variable = variable;
        this.loadings = loadings;
        candidates = [.. Representatives().OrderBy(k => variable.Table[k, 0])];
        firstCopies = [.. candidates.Select(k => variable.Table[k, 0])];
    }

    /// <param name="scores">Rows x dimensions, by column.</param>
    /// <param name="allowed">For each column, increasing values to which a linear one is rounded, or none.</param>
    /// <param name="values">Rows x columns, by column.</param>
    public static void Run(
        NonlinearPcaModel model,
        ReadOnlyMemory<double> scores,
        IReadOnlyList<double[]> allowed,
        Memory<double> values,
        Execution? execution = null
    )
    {
        using Job job = Job.Start(execution);
        int rows = scores.Length / model.Dimensions;
        int columns = model.Variables.Length;
        InputException.ThrowUnless(
            values.Length == (long)rows * columns,
            $"values has room for {values.Length} numbers; give {rows} x {columns}"
        );
        Matrix inverse = LoadingsTable.InverseCorrelations(model);
        job.For(columns, 20.0 * values.Length, j =>
        {
            job.Report("reconstructing", j, columns);
            VariableModel variable = model.Variables[j];
            Span<double> column = values.Span.Slice(j * rows, rows);
            new Reconstruction(variable, variable.Structure.Times(inverse)).Fill(scores.Span, column);
            if (variable.Rule == NewValueRule.Extrapolate && allowed[j].Length > 0)
            {
                Round(column, allowed[j]);
            }
        });
    }

    private static void Round(Span<double> values, double[] allowed)
    {
        double[] midpoints = [.. allowed.Zip(allowed.Skip(1), (low, high) => (low / 2) + (high / 2))];
        for (int i = 0; i < values.Length; i++)
        {
            Cancellation.CheckAt(i);
            int found = Array.BinarySearch(midpoints, values[i]);
            values[i] = allowed[found >= 0 ? found : ~found];
        }
    }

    // Neighbours that the fit pooled cannot be told apart. The middle one stands for them, rounded toward the mean.
    private IEnumerable<int> Representatives()
    {
        int count = variable.Values.Length;
        for (int first = 0, last = 0; first < count; first = last + 1)
        {
            double[] own = variable.Table.RowRange(first, 1).Data;
            last = first;
            while (last + 1 < count && Distance(last + 1, own) < Pooled * Pooled)
            {
                last++;
            }

            yield return (first + last + (own[0] < 0 ? 1 : 0)) / 2;
        }
    }

    private void Fill(ReadOnlySpan<double> scores, Span<double> values)
    {
        double[] estimate = new double[variable.Copies];
        for (int i = 0; i < values.Length; i++)
        {
            Cancellation.CheckAt(i);
            Array.Clear(estimate);
            for (int s = 0; s < loadings.Columns; s++)
            {
                double score = scores[(s * values.Length) + i];
                if (!(Math.Abs(score) < 1e100))
                {
                    throw new InputException(
                        $"{Named.Scores} has the value {score} in row {i + 1}; give finite scores"
                    );
                }

                Vectors.AddScaled(score, loadings.Column(s), estimate);
            }

            values[i] =
                variable.Rule == NewValueRule.Extrapolate ? OnLine(estimate[0]) : variable.Values[Nearest(estimate)];
        }
    }

    private double OnLine(double estimate)
    {
        double position = (estimate - variable.Table[0, 0]) / (variable.Table[1, 0] - variable.Table[0, 0]);
        return ((1 - position) * variable.Values[0]) + (position * variable.Values[1]);
    }

    // Outward from the nearest first copy, for as long as that copy alone does not rule a value out.
    private int Nearest(double[] estimate)
    {
        int found = Array.BinarySearch(firstCopies, estimate[0]);
        int start = Math.Min(found >= 0 ? found : ~found, candidates.Length - 1);
        int best = candidates[start];
        double least = Distance(best, estimate);
        for (int direction = -1; direction <= 1; direction += 2)
        {
            for (int k = start + direction; k >= 0 && k < candidates.Length; k += direction)
            {
                double gap = firstCopies[k] - estimate[0];
                if (gap * gap >= least)
                {
                    break;
                }

                double distance = Distance(candidates[k], estimate);
                best = distance < least ? candidates[k] : best;
                least = Math.Min(least, distance);
            }
        }

        return best;
    }

    private double Distance(int value, double[] estimate)
    {
        double sum = 0;
        for (int c = 0; c < estimate.Length; c++)
        {
            double gap = variable.Table[value, c] - estimate[c];
            sum += gap * gap;
        }

        return sum;
    }
}
