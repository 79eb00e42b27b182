using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// A column ready for the solver: its cells, a basis over them, perhaps a cone in that basis, and a number of copies.
/// </summary>
internal sealed class Variable
{
    // A spline's set-up and its monotone projection cost the cube of this.
    private const int MostSplines = 200;

    public Variable(
        Column column,
        VariableOptions options,
        NonlinearPcaOptions fit,
        Sample sample,
        Cells cells,
        Arena arena
    )
    {
        RequireVariation(column, cells.Column);
        Name = column.Name;
        Options = options;
        Range = RangeOf(cells.Column);
        Missing = fit.Missing;
        Ties = fit.TiesOf(options);
        IsCentred = MustBeCentred(fit, sample, cells);
        Knots = options.Degree is null ? [] : ChooseKnots(cells);

        bool isSmoothed = options.Smooth > 0 && !IsLinear;
        double[] knots = isSmoothed ? ChooseSmoothingKnots(cells) : Knots;
        Basis = ChooseBasis(column, cells, isSmoothed ? 1 : options.Degree, knots, arena);
        Copies = Math.Min(options.CopiesFor(fit.Dimensions), Basis.Rank);

        // A single contrast between observed values is monotone in one direction or the other.
        HasCone = options.Level == Level.Ordinal && (Basis.Spline?.CentredCount ?? cells.Observed - 1) > 1;
        Standardized = Standardize(arena);
        if (isSmoothed && knots.Length > 0)
        {
            double strength = options.Smooth.GetValueOrDefault() / sample.TotalWeight;
            Roughness = new Roughness(this, [Range.Low, .. knots, Range.High], strength, arena);
        }
    }

    public string Name { get; }

    public VariableOptions Options { get; }

    public ValueRange Range { get; }

    public MissingRule Missing { get; }

    public TieRule Ties { get; }

    public double[] Knots { get; }

    public Basis Basis { get; }

    public Cells Cells => Basis.Cells;

    public int Copies { get; }

    public bool IsActive => Options.Active;

    public bool IsLinear => Options.IsLinear;

    public bool IsCentred { get; }

    /// <summary>Whether the first copy is held to an order. Further copies are free.</summary>
    public bool HasCone { get; }

    /// <summary>Whether its values are mere labels, with nothing between them.</summary>
    public bool IsUnordered => Options.IsUnordered;

    /// <summary>The coordinates of the standardised observed values, with missing cells at the mean.</summary>
    public Buffer<double> Standardized { get; }

    /// <summary>The penalty on its transformation, if it is smoothed and can bend.</summary>
    public Roughness? Roughness { get; }

    public bool IsPenalized => Roughness is not null || Options.ShrinksRareCategories;

    public bool HasFreeMissingCategory => Cells.HasMissing && Missing.SharesCategory;

    /// <summary>
    /// Whether the copies can fit all that the whole basis can, so that nothing is left to iterate on.
    /// </summary>
    public bool SpansBasis(int dimensions) =>
        !IsPenalized && (Copies == Basis.Rank || Copies >= dimensions + (HasCone ? 1 : 0));

    public ICone? CreateCone(Arena arena)
    {
        if (!HasCone)
        {
            return null;
        }

        if (Basis.Spline is { } spline)
        {
            return new MonotoneSplineCone(spline, Cells.Observed, arena);
        }

        var order = new OrderCone(Basis, Ties, arena);
        return Basis.AverageNormal.Length > 0 ? new ConeSection(order, Basis.AverageNormal, arena) : order;
    }

    /// <summary>
    /// The coordinates of the projection of a function of the category; its argument is Categories for missing cells.
    /// </summary>
    public void ProjectFunction(Func<int, double> function, Buffer<double> coordinates)
    {
        using var temporary = new Arena();
        Buffer<double> sums = temporary.Doubles(Cells.Count);
        for (int category = 0; category <= Cells.Categories; category++)
        {
            for (int cell = Cells.Start(category); cell < Cells.Start(category + 1); cell++)
            {
                sums[cell] = Cells.Shares[cell] * function(category);
            }
        }

        Basis.Collect(Panel.OfColumn(sums), Panel.OfColumn(coordinates));
    }

    public static void RequireVariation(Column column, CodedColumn coded)
    {
        if (coded.Values.Length == 0)
        {
            throw column.Error("is empty: it has no observed values; drop it");
        }

        if (coded.Values.Length == 1)
        {
            throw column.Error(
                coded.MissingRows == 0
                    ? "is constant; drop it"
                    : "is constant apart from its missing cells; drop it, or recode the missing cells as a value"
            );
        }
    }

    private static ValueRange RangeOf(CodedColumn coded)
    {
        ReadOnlySpan<double> values = coded.Values;
        return coded.IsSorted
            ? new ValueRange(values[0], values[^1])
            : new ValueRange(TensorPrimitives.Min(values), TensorPrimitives.Max(values));
    }

    // A multiple variable's categories are the centroids of their rows. With passive cells those need not average zero.
    private bool MustBeCentred(NonlinearPcaOptions fit, Sample sample, Cells cells)
    {
        bool isMultiple =
            Options.Level == Level.MultipleNominal
            || (Options.Level == Level.Nominal && Options.CopiesFor(fit.Dimensions) > 1)
            || fit.Replay?.Peer == Peer.Homals;
        return !(isMultiple && Missing.IsPassive && (sample.HasPassiveCells || cells.HasMissing));
    }

    private Basis ChooseBasis(Column column, Cells cells, int? degree, double[] knots, Arena arena)
    {
        var basis = new Basis(cells, ChooseSplines(column, cells, degree, knots), Missing, IsCentred, arena);
        return basis.Spline is { CentredCount: 0 }
            ? throw column.Error(
                "has degree 0 and no knot between its values, so it is constant; give knots inside its range or a "
                    + "higher degree"
            )
            : basis;
    }

    private double[] ChooseKnots(Cells cells)
    {
        if (Options.Knots is { } given)
        {
            return [.. given.Where(knot => knot >= Range.Low && knot <= Range.High).Distinct().Order()];
        }

        return QuantileKnots(cells, Options.KnotCount);
    }

    private double[] ChooseSmoothingKnots(Cells cells)
    {
        ReadOnlySpan<double> values = cells.Column.Values;
        double[] knots =
            Options.Degree is not null ? Knots
            : values.Length <= SmoothingKnots.MostValues ? [.. values[1..^1]]
            : QuantileKnots(cells, SmoothingKnots.Quantiles);
        return SmoothingKnots.Determined(knots, values, Range);
    }

    // Each knot is the least value with its quantile's share of the weight at or below it.
    private double[] QuantileKnots(Cells cells, int count)
    {
        List<double> knots = [];
        double total = TensorPrimitives.Sum<double>(cells.Shares.First(cells.Observed));
        double below = 0;
        for (int cell = 0, reached = 0; cell < cells.Observed - 1 && reached < count; cell++)
        {
            below += cells.Shares[cell];
            int passed = (int)((below / total * (count + 1)) + 1e-9);
            if (passed > reached && (cell > 0 || Options.Degree == 0))
            {
                // A step function jumps at its knot, so there the knot is the next value.
                knots.Add(cells.Column.Values[Options.Degree == 0 ? cell + 1 : cell]);
            }

            reached = passed;
        }

        return [.. knots];
    }

    private BSplines? ChooseSplines(Column column, Cells cells, int? wantedDegree, double[] knots)
    {
        if (IsLinear || wantedDegree is not { } degree)
        {
            return IsLinear ? new BSplines(1, [], Range) : null;
        }

        // With a knot at every value a spline can do what the indicator basis does, and no more.
        var splines = new BSplines(degree, knots, Range);
        bool saturated = degree > 0 && knots.AsSpan().SequenceEqual(cells.Column.Values.Span[1..^1]);
        return saturated && (degree == 1 || splines.Count > MostSplines) ? null
            : splines.Count <= MostSplines ? splines
            : throw column.Error($"has {splines.Count} B-splines, above the limit of {MostSplines}; give fewer knots");
    }

    private Buffer<double> Standardize(Arena arena)
    {
        Buffer<double> values = Cells.Column.Values;
        Buffer<double> coordinates = arena.Doubles(Basis.Dimension);
        double sum = 0;
        double total = 0;
        for (int category = 0; category < values.Length; category++)
        {
            double share = Cells.CategoryShare(category);
            sum = sum + (share * Range.Position(values[category]));
            total = total + share;
        }

        ProjectFunction(
            category => category < values.Length ? Range.Position(values[category]) - (sum / total) : 0,
            coordinates
        );
        Vectors.Normalize(coordinates);
        return coordinates;
    }
}
