using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>The argument na_values of a solver that takes a matrix, and its place in that solver's model.</summary>
/// <param name="Codes">For each column; empty if there are none.</param>
internal sealed record MatrixCodes(double[][] Codes)
{
    // The format of a model with codes: this version, the columns, each one's count and codes, and the solver's own
    // vector. It is far above the solvers' own versions, so that those can go on.
    private const int Version = 100;
    private const string Damaged = "model is damaged; pass the model of a fit unchanged";

    public static MatrixCodes None { get; } = new([]);

    public static MatrixCodes Read(Arguments arguments, int columns) => None.And(arguments, columns);

    /// <summary>The codes in the argument model, and the solver's own vector.</summary>
    public static MatrixCodes FromModel(Arguments arguments, out ReadOnlySpan<double> model)
    {
        model = arguments.Required("model").AsVector().Span;
        if (model is not [Version, ..])
        {
            return None;
        }

        model = model[1..];
        double[][] codes = new double[TakeCount(ref model)][];
        for (int j = 0; j < codes.Length; j++)
        {
            int count = TakeCount(ref model);
            codes[j] = [.. model[..count]];
            model = model[count..];
        }

        return new(codes);
    }

    /// <summary>With the codes of the argument na_values too.</summary>
    public MatrixCodes And(Arguments arguments, int columns)
    {
        InputException.ThrowUnless(
            Codes.Length == 0 || Codes.Length == columns,
            $"{Named.Data} has {columns} columns but the model has {Codes.Length}; "
                + "give the columns of the fit, in its order"
        );
        return NaValuesArgument.Read(arguments, columns) is { } more && more.Any(codes => codes.Length > 0)
            ? new([
                .. more.Select((codes, j) => new CellRule(codes).And(new(Codes.ElementAtOrDefault(j) ?? [])).NaValues),
            ])
            : this;
    }

    /// <summary>A column-major matrix with NaN for the codes: a copy, unless there are none.</summary>
    public ReadOnlyMemory<double> Apply(ReadOnlyMemory<double> entries) =>
        Codes.Length == 0 ? entries : Blanked(entries.Span, j => j * (entries.Length / Codes.Length));

    public SparseColumns Apply(SparseColumns matrix) =>
        Codes.Length == 0
            ? matrix
            : new(
                matrix.Rows,
                matrix.ColumnStarts.ToArray(),
                matrix.RowIndices.ToArray(),
                Blanked(matrix.Values, j => matrix.ColumnStarts[j]),
                "data"
            );

    public double[] Around(double[] model) =>
        Codes.Length == 0
            ? model
            : [Version, Codes.Length, .. Codes.SelectMany(codes => codes.Prepend(codes.Length)), .. model];

    private static int TakeCount(ref ReadOnlySpan<double> model)
    {
        InputException.ThrowUnless(
            model is [>= 0, ..] && double.IsInteger(model[0]) && model[0] < model.Length,
            Damaged
        );
        int count = (int)model[0];
        model = model[1..];
        return count;
    }

    private double[] Blanked(ReadOnlySpan<double> entries, Func<int, int> startOf)
    {
        double[] cells = entries.ToArray();
        for (int j = 0; j < Codes.Length; j++)
        {
            foreach (double code in Codes[j])
            {
                cells.AsSpan(startOf(j)..startOf(j + 1)).Replace(code, double.NaN);
            }
        }

        return cells;
    }
}
