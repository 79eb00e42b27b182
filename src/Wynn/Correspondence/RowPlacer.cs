using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>Sums the points of each row's answers, which gives its coordinates and its squared distance.</summary>
internal sealed class RowPlacer
{
    private const int TaskRows = 16 * Lookups.ChunkRows;

    private readonly McaModel model;
    private readonly McaRows outputs;
    private readonly Job job;
    private readonly AnswerFinder[] finders;
    private readonly int rows;

    // For each column, its first row with a value that the fit did not have.
    private readonly int[] firstUnseen;
    private readonly List<int> emptyRows = [];
    private readonly Lock gate = new();

    public RowPlacer(McaModel model, Table data, McaRows outputs, Job job)
    {
        this.model = model;
        this.outputs = outputs;
        this.job = job;
        rows = data.Rows;
        bool hasAll = data.Columns.Count == model.Columns;
        InputException.ThrowUnless(
            hasAll || data.Columns.Count == model.Active.Length,
            $"{Named.Data} has {data.Columns.Count} columns but the fit has {model.Columns}, "
                + $"of which {model.Active.Length} are active; give all of them or the active ones, in order"
        );
        RequireRoom(outputs.Coordinates, "row_coordinates", model.Dimensions);
        RequireRoom(outputs.SquaredCosines, "row_cos2", model.Dimensions);
        RequireRoom(outputs.Contributions, "row_contributions", model.Dimensions);
        RequireRoom(outputs.Masses, "row_masses", 1);
        finders = [.. model.Active.Select((each, j) => new AnswerFinder(data.Columns[hasAll ? each.Column : j], each))];
        firstUnseen = [.. finders.Select(_ => rows)];
    }

    /// <summary>The rows that were given to the fit. Returns any warnings.</summary>
    public string[] PlaceFitted(Sample sample)
    {
        using var arena = new Arena();
        Buffer<double> masses = arena.Doubles(rows);
        for (int i = 0; i < sample.Count; i++)
        {
            masses[sample.SourceRow(i)] = sample.Share(i);
        }

        if (!outputs.Masses.IsEmpty)
        {
            masses.Span.CopyTo(outputs.Masses.Span);
        }

        Place(masses, notesEmptyRows: false, arena);
        string[] unseen = [.. finders.Where((_, j) => firstUnseen[j] < rows).Select(each => $"'{each.Column.Name}'")];
        return unseen.Length == 0
            ? []
            :
            [
                $"supplementary rows have categories of {Finding.Listed(unseen)} that no row of the fit has, which "
                    + "were read as missing; merge them with others to place those rows by all their answers",
            ];
    }

    /// <summary>Returns any warnings.</summary>
    public string[] PlaceNew(bool unseenIsMissing)
    {
        InputException.ThrowUnless(
            outputs.Contributions.IsEmpty && outputs.Masses.IsEmpty,
            "contributions and masses belong to the rows of the fit; ask for them there"
        );
        using var arena = new Arena();
        Place(default, notesEmptyRows: true, arena);
        int unseen = Array.FindIndex(firstUnseen, row => row < rows);
        if (unseen >= 0 && !unseenIsMissing)
        {
            Column column = finders[unseen].Column;
            throw column.Error(
                $"has the value {column.Read(firstUnseen[unseen], new double[1])[0]} in row {firstUnseen[unseen] + 1}, "
                    + "which the fit has not seen; recode it, or set unseen to 'missing'"
            );
        }

        emptyRows.Sort();
        return emptyRows.Count == 0
            ? []
            :
            [
                $"{emptyRows.Count} of {rows} row(s) ({Positions.List(emptyRows)}) are "
                    + $"{(unseenIsMissing ? "missing or unseen" : "missing")} in every active column, so no answer "
                    + "places them; drop them, or check their coding",
            ];
    }

    private void RequireRoom(Memory<double> output, string name, int columns) =>
        InputException.ThrowUnless(
            output.IsEmpty || output.Length >= (long)rows * columns,
            $"{name} must be an output matrix with {rows} rows and {columns} column(s)"
        );

    private void Place(Buffer<double> masses, bool notesEmptyRows, Arena arena)
    {
        Panel[] tables = [.. model.Active.Select(column => ToPanel(column.Points, arena))];
        job.For((int)((rows + (long)TaskRows - 1) / TaskRows), (double)rows * finders.Length, task =>
        {
            using var temporary = new Arena();
            Panel sums = Panel.Allocate(temporary, Lookups.ChunkRows, model.Dimensions + 1);
            Buffer<int> codes = temporary.Allocate<int>(Lookups.ChunkRows);
            int end = Math.Min(rows, (task + 1) * TaskRows);
            for (int start = task * TaskRows; start < end; start += Lookups.ChunkRows)
            {
                job.Checkpoint();
                int count = Math.Min(Lookups.ChunkRows, end - start);
                Sum(start, tables, codes.First(count), sums.Slice(0, count), notesEmptyRows);
                Write(start, sums.Slice(0, count), masses);
            }
        });
    }

    private static Panel ToPanel(Matrix points, Arena arena)
    {
        Panel panel = Panel.Allocate(arena, points.Rows, points.Columns);
        for (int s = 0; s < points.Columns; s++)
        {
            for (int k = 0; k < points.Rows; k++)
            {
                panel[k, s] = points[k, s];
            }
        }

        return panel;
    }

    private void Sum(int start, Panel[] tables, Buffer<int> codes, Panel sums, bool notesEmptyRows)
    {
        Span<bool> isEmpty = stackalloc bool[codes.Length];
        isEmpty.Fill(notesEmptyRows);
        sums.Span.Clear();
        for (int j = 0; j < finders.Length; j++)
        {
            finders[j].Find(start, codes);
            if (codes.Span.IndexOf(AnswerFinder.Unseen) is >= 0 and var unseen)
            {
                codes.Span.Replace(AnswerFinder.Unseen, finders[j].Missing);
                lock (gate)
                {
                    firstUnseen[j] = Math.Min(firstUnseen[j], start + unseen);
                }
            }

            for (int i = isEmpty.IndexOf(true); i >= 0 && i < codes.Length; i++)
            {
                isEmpty[i] &= codes[i] == finders[j].Missing;
            }

            Lookups.Gather(new Codes(codes), 0, tables[j], sums);
        }

        for (int i = isEmpty.IndexOf(true); i >= 0 && i < codes.Length; i++)
        {
            if (isEmpty[i])
            {
                lock (gate)
                {
                    emptyRows.Add(start + i);
                }
            }
        }
    }

    private void Write(int start, Panel sums, Buffer<double> masses)
    {
        int dimensions = model.Dimensions;
        for (int s = 0; s < dimensions; s++)
        {
            Span<double> coordinates = Part(outputs.Coordinates, s);
            for (int i = 0; i < coordinates.Length; i++)
            {
                coordinates[i] = sums[i, s];
            }

            // F_is^2 / |S_i|^2
            Span<double> cosines = Part(outputs.SquaredCosines, s);
            for (int i = 0; i < cosines.Length; i++)
            {
                cosines[i] = sums[i, dimensions] > 0 ? sums[i, s] * sums[i, s] / sums[i, dimensions] : 0;
            }

            // w_i F_is^2 / l_s
            Span<double> contributions = Part(outputs.Contributions, s);
            double inverse = 1 / model.Eigenvalues[s];
            for (int i = 0; i < contributions.Length; i++)
            {
                contributions[i] = masses[start + i] * sums[i, s] * sums[i, s] * inverse;
            }
        }

        Span<double> Part(Memory<double> output, int dimension) =>
            output.IsEmpty ? [] : output.Span.Slice((dimension * rows) + start, sums.Rows);
    }
}
