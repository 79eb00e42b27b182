using System.Numerics.Tensors;
using Wynn.LinearAlgebra;

namespace Wynn.Correspondence;

/// <summary>The stored form of a model, described in docs/mca.md. Read must accept every released version.</summary>
internal static class McaModelFormat
{
    private const int Version = 1;

    public static double[] Write(McaModel model)
    {
        List<double> stored = [Version, model.Dimensions, model.Columns, model.Active.Length, .. model.Eigenvalues];
        foreach (AnswerPoints column in model.Active)
        {
            stored.AddRange([column.Column, column.NaValues.Length, column.Values.Length]);
            stored.AddRange(column.NaValues);
            stored.AddRange(column.Values);
            stored.AddRange(column.Points.Data);
        }

        return [.. stored];
    }

    public static McaModel Read(ReadOnlySpan<double> stored)
    {
        int version = Count(ref stored, 1, int.MaxValue);
        InputException.ThrowUnless(
            version <= Version,
            $"model has format version {version}, but this release reads up to {Version}; upgrade wynn"
        );
        int dimensions = Count(ref stored, 1, stored.Length);
        int columns = Count(ref stored, 2, int.MaxValue);
        var active = new AnswerPoints[Count(ref stored, 2, Math.Min(columns, stored.Length))];
        double[] eigenvalues = Take(ref stored, dimensions);
        for (int j = 0; j < active.Length; j++)
        {
            int place = Count(ref stored, j == 0 ? 0 : active[j - 1].Column + 1, columns - 1);
            int codes = Count(ref stored, 0, stored.Length);
            int count = Count(ref stored, 0, stored.Length);
            double[] naValues = Take(ref stored, codes);
            double[] values = Take(ref stored, count);
            var points = new Matrix(count + 1, dimensions + 1, Take(ref stored, (count + 1L) * (dimensions + 1)));
            bool isIncreasing = values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
            active[j] = isIncreasing ? new AnswerPoints(place, naValues, values, points) : throw Damaged();
        }

        return stored.IsEmpty && eigenvalues.Min() > 0 ? new McaModel(columns, eigenvalues, active) : throw Damaged();
    }

    private static int Count(ref ReadOnlySpan<double> rest, int least, int most)
    {
        double value = Take(ref rest, 1)[0];
        return double.IsInteger(value) && value >= least && value <= most ? (int)value : throw Damaged();
    }

    private static double[] Take(ref ReadOnlySpan<double> rest, long count)
    {
        ReadOnlySpan<double> taken = count <= rest.Length ? rest[..(int)count] : throw Damaged();
        rest = rest[taken.Length..];
        return taken.IsEmpty || TensorPrimitives.IsFiniteAll(taken) ? [.. taken] : throw Damaged();
    }

    private static InputException Damaged() =>
        new("model is damaged or is not an MCA model; pass the model of a fit unchanged");
}
