using Wynn.Data;
using Wynn.OptimalScaling.Models;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The transformations and score weights of a fit: all that is needed to score rows.</summary>
public sealed class NonlinearPcaModel
{
    internal NonlinearPcaModel(VariableModel[] variables, double[] scoreOffsets, bool isPassive)
    {
        Variables = variables;
        ScoreOffsets = scoreOffsets;
        IsPassive = isPassive;
    }

    /// <summary>The number of components.</summary>
    public int Dimensions => ScoreOffsets.Length;

    /// <summary>The number of columns of the transformed table.</summary>
    public int Copies => Variables.Sum(variable => variable.Copies);

    internal VariableModel[] Variables { get; }

    /// <summary>Added to every score; zero unless multiple variables meet passive cells.</summary>
    internal double[] ScoreOffsets { get; }

    /// <summary>Whether a row's score is taken over its observed cells only.</summary>
    internal bool IsPassive { get; }

    /// <summary>How the cells of each variable are read; empty if all are read as they are stored.</summary>
    internal CellRule[] Rules { get; private set; } = [];

    /// <summary>Restores what <see cref="ToArray"/> gave, in this or an earlier release.</summary>
    public static NonlinearPcaModel FromArray(ReadOnlySpan<double> stored) => ModelFormat.Read(stored);

    /// <summary>The model as finite numbers, the first of which is the format version.</summary>
    public double[] ToArray() => ModelFormat.Write(this);

    /// <summary>Scores and transforms rows whose columns are those of the fit, in the same order.</summary>
    public void Transform(Table data, TransformOutputs outputs, Execution? execution = null) =>
        TransformWithWarnings(data, outputs, execution);

    /// <summary>
    /// <see cref="Transform"/>, with warnings about rows that are empty or far outside the fitted range.
    /// </summary>
    public IReadOnlyList<string> TransformWithWarnings(
        Table data,
        TransformOutputs outputs,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(outputs);
        using Job job = Job.Start(execution);
        return new Scorer(this, data.With(Rules), outputs, job).Run();
    }

    internal NonlinearPcaModel With(CellRule[] rules)
    {
        var model = (NonlinearPcaModel)MemberwiseClone();
        model.Rules = rules.All(rule => rule.IsNone) ? [] : rules;
        return model;
    }
}
