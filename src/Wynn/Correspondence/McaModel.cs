using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>What each answer in an active column adds to a row.</summary>
/// <param name="Values">Increasing.</param>
/// <param name="Points">
/// A row for each value and then one for a missing cell, which is zero if the fit had none. A column for each dimension
/// and then one for the squared distance from the origin.
/// </param>
internal sealed record AnswerPoints(int Column, double[] NaValues, double[] Values, Matrix Points);

/// <summary>Places rows on the axes of a multiple correspondence analysis.</summary>
public sealed class McaModel
{
    internal McaModel(int columns, double[] eigenvalues, AnswerPoints[] active)
    {
        Columns = columns;
        Eigenvalues = eigenvalues;
        Active = active;
    }

    /// <summary>Of the fit, the supplementary ones included.</summary>
    public int Columns { get; }

    /// <summary>The number of components.</summary>
    public int Dimensions => Eigenvalues.Length;

    internal double[] Eigenvalues { get; }

    internal AnswerPoints[] Active { get; }

    /// <summary>Restores what <see cref="ToArray"/> gave, in this or an earlier release.</summary>
    public static McaModel FromArray(ReadOnlySpan<double> stored) => McaModelFormat.Read(stored);

    /// <summary>Plain numbers with a format version, to be stored.</summary>
    public double[] ToArray() => McaModelFormat.Write(this);

    /// <summary>Fills the coordinates and squared cosines of some rows, and returns any warnings.</summary>
    /// <param name="data">All columns of the fit, or just the active ones, in its order.</param>
    /// <param name="unseenIsMissing">Whether a value that the fit did not have is missing, or an error.</param>
    public IReadOnlyList<string> Transform(
        Table data,
        McaRows rows,
        bool unseenIsMissing = false,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(rows);
        using Job job = Job.Start(execution);
        return new RowPlacer(this, data, rows, job).PlaceNew(unseenIsMissing);
    }

    /// <param name="naValues">For each column, or empty.</param>
    internal static McaModel Of(CategorySet[] columns, Contrasts contrasts, Axes axes, double[][] naValues)
    {
        int dimensions = axes.Dimensions;
        return new McaModel(columns.Length, axes.Eigenvalues[..dimensions], [.. contrasts.Active.Select(Tabulate)]);

        AnswerPoints Tabulate(CategorySet column, int j)
        {
            Cancellation.Check(axes.Points.Span.Length);
            Panel own = contrasts.CellsOf(j, axes.Points);
            var points = new Matrix(column.Observed + 1, dimensions + 1);
            double keptShare = column.KeptShare;
            for (int k = 0; k < column.Count; k++)
            {
                for (int s = 0; s < dimensions; s++)
                {
                    points[k, s] = own[k, s];
                }

                // The sum over kept c of (z_c - m_c)^2 / (p m_c), where z is 1 at k alone.
                double distance = keptShare + (column.IsKept[k] ? (1 / column.Shares[k]) - 2 : 0);
                points[k, dimensions] = Math.Max(distance, 0) / contrasts.Active.Length;
            }

            int place = contrasts.Places[j];
            return new AnswerPoints(
                place,
                naValues.ElementAtOrDefault(place) ?? [],
                column.Values[..column.Observed],
                points
            );
        }
    }
}
