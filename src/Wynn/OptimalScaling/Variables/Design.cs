using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// All variables side by side: Q = [Q_1 ... Q_p], with one orthonormal block of coordinates each. Never formed as a
/// matrix.
/// </summary>
internal sealed class Design
{
    private readonly int[] coordinateStarts;
    private readonly int[] cellStarts;

    public Design(Table data, NonlinearPcaOptions options, Arena arena, Job job)
        : this(Sample.Select(data, options, arena), counted: null, options, arena, job) { }

    /// <param name="counted">The cells of each column, if they are known already.</param>
    public Design(Sample sample, Cells[]? counted, NonlinearPcaOptions options, Arena arena, Job job)
    {
        Sample = sample;
        Dimensions = options.Dimensions;
        Cells[] cells = counted
            ?? CellEncoder.Encode(sample, CellEncoder.Keys(sample, options, arena), options, arena, job);
        Variables = BuildVariables(cells, options, arena, job);
        coordinateStarts = Starts(variable => variable.Basis.Dimension);
        cellStarts = Starts(variable => variable.Cells.Count);
        ActiveVariables = Variables.Count(variable => variable.IsActive);
        ActiveCopies = Variables.Sum(variable => variable.IsActive ? variable.Copies : 0);
        CanScale = Array.Exists(Variables, variable => variable.IsActive && variable.Basis.Rank > 1);
        RequireDimensions();

        RowWeights = Sample.Shares;
        Runs = Sample.Runs;
        if (options.Missing.IsPassive && Array.Exists(cells, own => own.HasMissing))
        {
            Cells[] active = [.. cells.Where((_, j) => Variables[j].IsActive)];
            ObservedShare = active.Average(own => 1 - own.CategoryShare(own.Categories));
            RowWeights = HasRows ? Sample.PassiveWeights(active, arena) : default;
            Runs = [];
            Trend = FindTrend(arena);
        }
    }

    public Sample Sample { get; }

    public Variable[] Variables { get; }

    public int Rows => Sample.Count;

    public bool HasRows => Sample.HasRows;

    public int Dimensions { get; }

    /// <summary>The width of panels that hold one column per dimension.</summary>
    public int PanelWidth => LeadingEigensolver.WidthFor(Dimensions);

    public int ActiveVariables { get; }

    public int ActiveCopies { get; }

    /// <summary>False if every active variable has but one transformation, as in linear PCA.</summary>
    public bool CanScale { get; }

    public int Coordinates => coordinateStarts[^1];

    public int TotalCells => cellStarts[^1];

    /// <summary>The diagonal of V in the cross-product C = Q' V Q - t t'; empty if every row has 1 / Rows.</summary>
    public Buffer<double> RowWeights { get; }

    /// <summary>The same as whole numbers, if the rows are sorted by them; else empty.</summary>
    public WeightRun[] Runs { get; }

    /// <summary>The vector t, which centres the object scores when some variable is not centred; else empty.</summary>
    public Buffer<double> Trend { get; }

    /// <summary>The weighted share of active cells that take part in the loss.</summary>
    public double ObservedShare { get; } = 1;

    public double RowWeight(int row) => RowWeights.Length > 0 ? RowWeights[row] : 1.0 / Rows;

    public int CoordinateStart(int variable) => coordinateStarts[variable];

    public Panel CoordinatesOf(int variable, Panel all) =>
        all.Slice(coordinateStarts[variable], Variables[variable].Basis.Dimension);

    public Panel CellsOf(int variable, Panel all) => all.Slice(cellStarts[variable], Variables[variable].Cells.Count);

    /// <summary>Running totals of a size per variable, from zero to the sum.</summary>
    public int[] Starts(Func<Variable, long> size)
    {
        int[] starts = new int[Variables.Length + 1];
        for (int j = 0; j < Variables.Length; j++)
        {
            long end = starts[j] + size(Variables[j]);
            starts[j + 1] =
                end <= int.MaxValue / 2
                    ? (int)end
                    : throw new InputException(
                        $"{Named.Data} has too many distinct values in all; "
                            + "bin the continuous columns, or give them splines or the numeric level"
                    );
        }

        return starts;
    }

    private Variable[] BuildVariables(Cells[] cells, NonlinearPcaOptions options, Arena arena, Job job)
    {
        var variables = new Variable[cells.Length];
        job.For(cells.Length, cells.Sum(own => 20.0 * own.Count), j =>
        {
            job.Checkpoint();
            variables[j] = new Variable(Sample.Data.Columns[j], options.Variable(j), options, Sample, cells[j], arena);
        });
        return variables;
    }

    private void RequireDimensions()
    {
        if (Dimensions > ActiveCopies)
        {
            throw new InputException(
                $"{Named.Dimensions} is {Dimensions}, but the active columns give at most {ActiveCopies} dimension(s); "
                    + $"lower {Named.Dimensions}"
            );
        }
    }

    private Buffer<double> FindTrend(Arena arena)
    {
        Buffer<double> trend = arena.Doubles(Variables.All(variable => variable.IsCentred) ? 0 : Coordinates);
        for (int j = 0; j < Variables.Length; j++)
        {
            if (!Variables[j].IsCentred)
            {
                Variables[j]
                    .ProjectFunction(
                        _ => 1 / Math.Sqrt(ObservedShare),
                        trend.Slice(coordinateStarts[j], Variables[j].Basis.Dimension)
                    );
            }
        }

        return trend;
    }
}
