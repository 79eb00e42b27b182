using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// The linear space of a variable's transformations, in coordinates whose Euclidean norm is the root mean square
/// of the transformed variable. Coordinates: the spline functions, if any, then one per remaining cell, scaled by the
/// root of its share. Up to two directions are excluded: the constant, and the one that breaks the rule for averaged
/// missing values.
/// </summary>
internal sealed class Basis
{
    private readonly int splineCoordinates;
    private readonly int splineCells;
    private readonly Buffer<double> inverseRoots;
    private readonly Buffer<double> excluded;

    /// <param name="splines">Null for the indicator basis.</param>
    /// <param name="centred">False only where passive missing values leave the mean of the observed cells free.</param>
    public Basis(Cells cells, BSplines? splines, MissingRule missing, bool centred, Arena arena)
    {
        Cells = cells;
        bool averages = missing.AveragesBasis && cells.HasMissing;
        int usedCells = missing.IsQuantified ? cells.Count : cells.Observed;
        if (splines is not null)
        {
            bool hasFreeCells = usedCells > cells.Observed && !averages;
            Spline = new SplineTable(splines, cells, averages, keepsConstant: hasFreeCells || !centred, arena);
            splineCoordinates = Spline.Count;
            splineCells = Spline.Length;
        }

        (Roots, inverseRoots) = RootsOf(cells.Shares.Slice(splineCells, usedCells - splineCells), arena);
        Dimension = splineCoordinates + Roots.Length;
        bool excludesConstant = centred && Roots.Length > 0;
        bool excludesAverage = averages && Spline is null;
        Rank = Dimension - (excludesConstant ? 1 : 0) - (excludesAverage ? 1 : 0);
        excluded = arena.Doubles((long)Dimension * (Dimension - Rank));
        if (excludesConstant)
        {
            FillConstant(excluded.First(Dimension));
        }

        if (excludesAverage)
        {
            AverageNormal = excluded.Slice(Dimension, Dimension);
            FillAverageNormal(AverageNormal);
        }
    }

    public Cells Cells { get; }

    public SplineTable? Spline { get; }

    public int Dimension { get; }

    public int Rank { get; }

    /// <summary>The square roots of the shares of the cells that have their own coordinate.</summary>
    public Buffer<double> Roots { get; }

    /// <summary>The unit normal of "the missing cell equals the plain mean of the categories", or empty.</summary>
    public Buffer<double> AverageNormal { get; }

    /// <summary>Projects each column onto the space.</summary>
    public unsafe void Restrict(Panel coordinates)
    {
        if (coordinates.Width == 1)
        {
            Restrict(coordinates.Span);
            return;
        }

        nint width = coordinates.Width;
        for (
            double* direction = excluded.Pointer;
            direction < excluded.Pointer + excluded.Length;
            direction += Dimension
        )
        {
            for (double* lanes = coordinates.Data; lanes < coordinates.Data + width; lanes += Vectors.Lanes)
            {
                Vector256<double> overlaps = default;
                for (int k = 0; k < Dimension; k++)
                {
                    overlaps += direction[k] * Vector256.Load(lanes + (k * width));
                }

                for (int k = 0; k < Dimension; k++)
                {
                    (Vector256.Load(lanes + (k * width)) - (direction[k] * overlaps)).Store(lanes + (k * width));
                }
            }
        }
    }

    public void Restrict(Span<double> coordinates)
    {
        for (int start = 0; start < excluded.Length; start += Dimension)
        {
            ReadOnlySpan<double> direction = excluded.Slice(start, Dimension);
            Vectors.AddScaled(-Vectors.Dot(direction, coordinates), direction, coordinates);
        }
    }

    /// <summary>From coordinates in the space (Dimension rows) to the value in each cell (Cells.Count rows).</summary>
    public void Expand(Panel coordinates, Panel values)
    {
        Cancellation.Check(values.Rows);
        values.Span.Clear();
        for (int k = 0; k < splineCoordinates; k++)
        {
            ReadOnlySpan<double> function = Spline!.Function(k);
            Cancellation.Check(function.Length);
            if (values.Width == 1)
            {
                Vectors.AddScaled(coordinates[k, 0], function, values.Span[..function.Length]);
                continue;
            }

            for (int cell = 0; cell < function.Length; cell++)
            {
                Vectors.AddScaled(function[cell], coordinates[k], values[cell]);
            }
        }

        if (values.Width == 1)
        {
            TensorPrimitives.Multiply(inverseRoots, coordinates.Span[splineCoordinates..], values.Span[splineCells..]);
            return;
        }

        for (int k = 0; k < inverseRoots.Length; k++)
        {
            Vectors.Scale(inverseRoots[k], coordinates[splineCoordinates + k], values[splineCells + k]);
        }
    }

    /// <summary>
    /// The adjoint of <see cref="Expand"/>: from share-weighted sums per cell to the coordinates of their projection.
    /// </summary>
    public void Collect(Panel sums, Panel coordinates)
    {
        for (int k = 0; k < splineCoordinates; k++)
        {
            ReadOnlySpan<double> function = Spline!.Function(k);
            Cancellation.Check(function.Length);
            if (sums.Width == 1)
            {
                coordinates[k, 0] = Vectors.Dot(function, sums.Span);
                continue;
            }

            coordinates[k].Clear();
            for (int cell = 0; cell < function.Length; cell++)
            {
                Vectors.AddScaled(function[cell], sums[cell], coordinates[k]);
            }
        }

        for (int k = 0; k < inverseRoots.Length; k++)
        {
            Vectors.Scale(inverseRoots[k], sums[splineCells + k], coordinates[splineCoordinates + k]);
        }

        Restrict(coordinates);
    }

    private static (Buffer<double> Roots, Buffer<double> Inverses) RootsOf(ReadOnlySpan<double> shares, Arena arena)
    {
        Buffer<double> roots = arena.Doubles(shares.Length);
        Buffer<double> inverses = arena.Doubles(shares.Length);
        for (int k = 0; k < shares.Length; k++)
        {
            roots[k] = Math.Sqrt(shares[k]);
            inverses[k] = 1 / roots[k];
        }

        return (roots, inverses);
    }

    private void FillConstant(Span<double> direction)
    {
        if (Spline is not null)
        {
            direction[splineCoordinates - 1] = Math.Sqrt(Spline.Share);
        }

        Roots.Span.CopyTo(direction[splineCoordinates..]);
        Vectors.Normalize(direction);
    }

    private void FillAverageNormal(Span<double> direction)
    {
        for (int category = 0; category < Cells.Categories; category++)
        {
            double factor = -1 / (Cells.CategoryShare(category) * Cells.Categories);
            for (int cell = Cells.Start(category); cell < Cells.Start(category + 1); cell++)
            {
                direction[cell] = factor * Roots[cell];
            }
        }

        direction[^1] = inverseRoots[Dimension - 1];
        Vectors.Normalize(direction);
    }
}
