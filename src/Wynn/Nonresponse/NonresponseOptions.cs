namespace Wynn.Nonresponse;

/// <summary>What response is regressed on. The numbers are those of Hasler and Matei's models.</summary>
public enum ResponseModel
{
    /// <summary>(7): the variable itself, imputed by regression within each group.</summary>
    Imputed,

    /// <summary>(5): the auxiliaries.</summary>
    Auxiliary,

    /// <summary>(6): the auxiliaries, separately in each group.</summary>
    Groups,

    /// <summary>The variable itself, imputed from the nearest respondent.</summary>
    Neighbour,
}

/// <summary>How nonresponse is modelled.</summary>
public sealed record NonresponseOptions
{
    /// <summary>What response is regressed on.</summary>
    public ResponseModel Model { get; init; }

    /// <summary>Without known groups: the number of mixture components, or 0 to choose it by BIC.</summary>
    public int GroupCount { get; init; }

    /// <summary>The largest mixture that BIC may choose.</summary>
    public int MaxGroups { get; init; } = 5;

    /// <summary>The number of starts for each size of mixture.</summary>
    public int Starts { get; init; } = 10;

    /// <summary>Fixes the random draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most that the adjustment may multiply a weight by. The others take up what is cut off.</summary>
    public double Trim { get; init; } = double.PositiveInfinity;

    /// <summary>0, or the number of sets of replicate weights.</summary>
    public int Replicates { get; init; }

    /// <summary>The level of the intervals.</summary>
    public double Confidence { get; init; } = 0.95;

    internal bool UsesGroups => Model is ResponseModel.Imputed or ResponseModel.Groups;

    internal void Validate()
    {
        InputException.ThrowUnless(
            GroupCount is >= 0 and <= 50,
            $"groups is {GroupCount}; give a number of groups from 1 to 50"
        );
        InputException.ThrowUnless(
            MaxGroups is >= 1 and <= 50,
            $"max_groups is {MaxGroups}; give a number from 1 to 50"
        );
        InputException.ThrowUnless(Trim >= 1, $"trim is {Trim}; give the largest factor allowed, 1 or more");
        InputException.ThrowUnless(
            Replicates is 0 or >= 2,
            $"replicates is {Replicates}; give 0, or about 200 for a standard error"
        );
        InputException.ThrowUnless(
            Confidence is > 0 and < 1,
            $"confidence is {Confidence}; give a number between 0 and 1, such as 0.95"
        );
        Iteration.BestOfStarts.Validate(Starts);
    }
}
