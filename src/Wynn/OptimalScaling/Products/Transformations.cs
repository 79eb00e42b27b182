using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>How a variable stands in <see cref="Transformations"/>.</summary>
internal enum Role
{
    /// <summary>With no column.</summary>
    Absent,

    /// <summary>With one column per copy, held in the state.</summary>
    Copies,

    /// <summary>With every coordinate as a column, and no state.</summary>
    Whole,
}

/// <summary>The block-diagonal U (coordinates x columns) that makes the transformed variables X = Q U.</summary>
internal sealed class Transformations
{
    private readonly Design design;
    private readonly int[] columnStarts;
    private readonly int[] stateStarts;

    public Transformations(Design design, Func<Variable, Role> role, Arena arena)
    {
        this.design = design;
        Roles = [.. design.Variables.Select(role)];
        columnStarts = design.Starts(variable =>
            role(variable) switch
            {
                Role.Copies => variable.Copies,
                Role.Whole => variable.Basis.Dimension,
                _ => 0,
            }
        );
        stateStarts = design.Starts(variable =>
            role(variable) == Role.Copies ? (long)variable.Copies * variable.Basis.Dimension : 0
        );
        State = arena.Doubles(stateStarts[^1]);
        HasSingleCopies = Columns == Roles.Count(role => role != Role.Absent) && !Roles.Contains(Role.Whole);
    }

    public Design Design => design;

    /// <summary>Whether each variable that is present has one copy in the state.</summary>
    public bool HasSingleCopies { get; }

    public Role[] Roles { get; }

    /// <summary>The coordinates of every copy, end to end.</summary>
    public Buffer<double> State { get; }

    public int Columns => columnStarts[^1];

    public static Transformations OfActiveCopies(Design design, Arena arena) =>
        new(design, variable => variable.IsActive ? Role.Copies : Role.Absent, arena);

    public int ColumnStart(int variable) => columnStarts[variable];

    public int ColumnsOf(int variable) => columnStarts[variable + 1] - columnStarts[variable];

    /// <summary>Where a variable's copies lie in the state, or in any vector laid out like it.</summary>
    public Range StateOf(int variable) => stateStarts[variable]..stateStarts[variable + 1];

    public Buffer<double> Copy(int variable, int copy)
    {
        int dimension = design.Variables[variable].Basis.Dimension;
        return State.Slice(stateStarts[variable] + (copy * dimension), dimension);
    }

    /// <summary>
    /// A copy that no order orients rises with the observed values; failing that, its first clear entry is negative.
    /// </summary>
    public void Orient()
    {
        Variable[] variables = design.Variables;
        for (int j = 0; j < variables.Length; j++)
        {
            for (int c = variables[j].HasCone ? 1 : 0; c < ColumnsOf(j); c++)
            {
                Span<double> copy = Copy(j, c);
                double trend = Vectors.Dot(copy, variables[j].Standardized);
                for (int k = 0; k < copy.Length && Math.Abs(trend) < 1e-8; k++)
                {
                    trend = -copy[k];
                }

                Vectors.Scale(Math.CopySign(1, trend), copy, copy);
            }
        }
    }

    /// <summary>coordinates = U columns</summary>
    public void Spread(Panel columns, Panel coordinates)
    {
        coordinates.Span.Clear();
        for (int j = 0; j < Roles.Length; j++)
        {
            Panel block = design.CoordinatesOf(j, coordinates);
            if (Roles[j] == Role.Whole)
            {
                columns.Slice(columnStarts[j], block.Rows).Span.CopyTo(block.Span);
                continue;
            }

            for (int c = 0; c < ColumnsOf(j); c++)
            {
                Buffer<double> copy = Copy(j, c);
                ReadOnlySpan<double> column = columns[columnStarts[j] + c];
                for (int k = 0; k < copy.Length; k++)
                {
                    Vectors.AddScaled(copy[k], column, block[k]);
                }
            }
        }
    }

    /// <summary>columns = U' coordinates</summary>
    public void Gather(Panel coordinates, Panel columns)
    {
        for (int j = 0; j < Roles.Length; j++)
        {
            for (int c = 0; c < ColumnsOf(j); c++)
            {
                GatherColumn(j, c, coordinates, columns[columnStarts[j] + c]);
            }
        }
    }

    /// <summary>One row of U' coordinates, or as much of it as fits the destination.</summary>
    public void GatherColumn(int variable, int column, Panel coordinates, Span<double> destination)
    {
        Panel block = design.CoordinatesOf(variable, coordinates);
        if (Roles[variable] == Role.Whole)
        {
            block[column][..destination.Length].CopyTo(destination);
            return;
        }

        block.Combine(Copy(variable, column), destination);
    }

    /// <summary>columns = U' coordinates for one vector and the first <paramref name="variables"/> variables.</summary>
    public void GatherVector(ReadOnlySpan<double> coordinates, int variables, Span<double> columns)
    {
        for (int j = 0; j < variables; j++)
        {
            int start = design.CoordinateStart(j);
            int dimension = design.CoordinateStart(j + 1) - start;
            ReadOnlySpan<double> block = coordinates.Slice(start, dimension);
            if (Roles[j] == Role.Whole)
            {
                block.CopyTo(columns[columnStarts[j]..]);
                continue;
            }

            for (
                int column = columnStarts[j], state = stateStarts[j];
                column < columnStarts[j + 1];
                column++, state += dimension
            )
            {
                columns[column] = Vectors.Dot(block, State.Slice(state, dimension));
            }
        }
    }
}
