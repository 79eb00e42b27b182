namespace Wynn.OptimalScaling;

/// <summary>What each <see cref="MissingRule"/> asks of a fit. The solver reads these and names no rule.</summary>
internal static class MissingCellRules
{
    /// <summary>What the missing cells of a column are in its basis.</summary>
    private enum Value
    {
        OneFree,
        EachFree,
        Average,
        Zero,
    }

    /// <summary>What becomes of a row that has some.</summary>
    private enum Row
    {
        Whole,
        ObservedPart,
        Dropped,
    }

    extension(MissingRule rule)
    {
        /// <summary>Whether they share one free value.</summary>
        public bool SharesCategory => Meaning(rule).Value == Value.OneFree;

        /// <summary>Whether each has a free value of its own.</summary>
        public bool FreesEachCell => Meaning(rule).Value == Value.EachFree;

        /// <summary>Whether they take the average of the basis functions.</summary>
        public bool AveragesBasis => Meaning(rule).Value == Value.Average;

        /// <summary>Whether the fit gives them a value. Otherwise it is zero.</summary>
        public bool IsQuantified => Meaning(rule).Value != Value.Zero;

        /// <summary>Whether a row is fitted on its observed cells only.</summary>
        public bool IsPassive => Meaning(rule).Row == Row.ObservedPart;

        public bool DropsIncompleteRows => Meaning(rule).Row == Row.Dropped;

        /// <summary>Whether missing cells count in a row's score.</summary>
        public bool ScoresWholeRow => Meaning(rule).Row == Row.Whole;

        /// <summary>Whether they are a category of every row that has them, like any other answer.</summary>
        public bool IsLikeAnAnswer => rule.SharesCategory && rule.ScoresWholeRow;

        /// <summary>The rule of the first fit.</summary>
        public MissingRule First => rule == MissingRule.Auto ? MissingRule.Category : rule;

        /// <summary>The rule to turn to if missing categories capture that fit, where the user left it open.</summary>
        public MissingRule? Fallback => rule == MissingRule.Auto ? MissingRule.Mean : null;

        /// <summary>The rule under which rows are counted for it; null if counts cannot serve it.</summary>
        public MissingRule? Counted =>
            rule.FreesEachCell ? null
            : rule.ScoresWholeRow ? MissingRule.Category
            : rule;
    }

    private static (Value Value, Row Row) Meaning(MissingRule rule) =>
        rule switch
        {
            MissingRule.Multiple => (Value.EachFree, Row.Whole),
            MissingRule.Average => (Value.Average, Row.Whole),
            MissingRule.Mean => (Value.Zero, Row.Whole),
            MissingRule.Passive => (Value.Zero, Row.ObservedPart),

            // A supplementary column may still have missing cells.
            MissingRule.Listwise => (Value.OneFree, Row.Dropped),
            _ => (Value.OneFree, Row.Whole),
        };
}
