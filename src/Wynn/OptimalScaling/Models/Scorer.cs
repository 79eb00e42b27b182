using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Models;

/// <summary>
/// Applies a model to a table in one pass, a chunk of rows at a time. Training rows and new rows both go through here.
/// </summary>
internal sealed class Scorer(NonlinearPcaModel model, Table data, TransformOutputs outputs, Job job)
{
    private readonly VariableModel[] variables = model.Variables;
    private readonly int activeCount = model.Variables.Count(variable => variable.IsActive);
    private readonly bool needsKeys = model.Variables.Any(variable => variable.Keys.Length > 0);

    private readonly NewRowNotes notes = new(model, data);

    /// <summary>Returns warnings about the rows.</summary>
    public string[] Run()
    {
        if (data.Columns.Count != variables.Length)
        {
            throw new InputException(
                $"{Named.Data} has {data.Columns.Count} columns but the model has {variables.Length}; "
                    + "give the columns of the fit, in its order"
            );
        }

        if (!double.IsFinite(outputs.Scale))
        {
            throw new InputException($"scale is {outputs.Scale}; give a finite number");
        }

        RequireShape(outputs.Scores, model.Dimensions, "scores");
        RequireShape(outputs.Transformed, model.Copies, "transformed");
        RequireShape(outputs.FirstDimension, variables.Length, "first_dimension");
        using var arena = new Arena();
        ColumnQuantifier[] quantifiers =
        [
            .. variables.Select(
                (variable, j) => new ColumnQuantifier(variable, data.Columns[j], outputs.UnseenIsMissing, arena)
            ),
        ];
        int chunks = (data.Rows + Table.ChunkRows - 1) / Table.ChunkRows;
        job.For(chunks, 2.0 * data.Rows * variables.Length, chunk =>
        {
            job.Report("scoring", chunk, chunks);
            ScoreChunk(
                quantifiers,
                chunk * Table.ChunkRows,
                Math.Min(Table.ChunkRows, data.Rows - (chunk * Table.ChunkRows))
            );
        });
        return [.. notes.Warnings(outputs.UnseenIsMissing)];
    }

    private void RequireShape(Memory<double> output, int columns, string name)
    {
        if (!output.IsEmpty && output.Length != (long)data.Rows * columns)
        {
            throw new InputException($"{name} has room for {output.Length} numbers; give {data.Rows} x {columns}");
        }
    }

    private void ScoreChunk(ColumnQuantifier[] quantifiers, int start, int rows)
    {
        Span<double> values = stackalloc double[rows];
        Span<byte> marks = stackalloc byte[rows];
        Span<int> missing = stackalloc int[rows];
        Span<bool> far = stackalloc bool[rows];
        Span<ulong> keys = stackalloc ulong[needsKeys ? rows : 0];
        if (needsKeys)
        {
            RowKeys.Compute(data.Columns.Where((_, j) => variables[j].IsActive), start, keys);
        }

        for (int s = 0; s < model.Dimensions; s++)
        {
            Part(outputs.Scores, s, start, rows).Clear();
        }

        for (int j = 0, column = 0; j < variables.Length; j++)
        {
            VariableModel variable = variables[j];
            Span<double> first = Part(outputs.FirstDimension, j, start, rows);
            first.Clear();
            for (int c = 0; c < variable.Copies; c++, column++)
            {
                if (quantifiers[j].Quantify(start, c, keys, values, marks, far))
                {
                    notes.NoteFarColumn(j);
                }

                Vectors.Scale(outputs.Scale, values, Part(outputs.Transformed, column, start, rows));
                Vectors.AddScaled(outputs.Scale * variable.Structure[c, 0], values, first);
                for (int s = 0; s < model.Dimensions && variable.IsActive; s++)
                {
                    Vectors.AddScaled(variable.ScoreWeights[c, s], values, Part(outputs.Scores, s, start, rows));
                }
            }

            for (int i = variable.IsActive ? marks.IndexOf(SmallIntegers.Missing) : -1; i >= 0 && i < rows; i++)
            {
                missing[i] += marks[i] == SmallIntegers.Missing ? 1 : 0;
            }
        }

        AllowForMissing(missing, start);
        notes.NoteRows(start, missing, far);
    }

    // A passive row is the mean over its observed cells. A row with none has no information, so it sits at the origin.
    private void AllowForMissing(ReadOnlySpan<int> missing, int start)
    {
        for (int s = 0; s < model.Dimensions; s++)
        {
            Span<double> scores = Part(outputs.Scores, s, start, missing.Length);
            for (int i = 0; i < scores.Length; i++)
            {
                int observed = activeCount - missing[i];
                scores[i] =
                    observed == 0
                        ? 0
                        : model.ScoreOffsets[s] + (model.IsPassive ? scores[i] * activeCount / observed : scores[i]);
            }
        }
    }

    private Span<double> Part(Memory<double> output, int column, int start, int rows) =>
        output.IsEmpty ? [] : output.Span.Slice((column * data.Rows) + start, rows);
}
