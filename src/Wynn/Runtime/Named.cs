namespace Wynn.Runtime;

/// <summary>
/// What the caller calls each argument, for messages: <c>$"lower {Named.Dimensions}"</c>. A C# caller hears the name of
/// the option. A C caller hears its key in wynn.h, or the name that it gave for that key, as R and Python do.
/// </summary>
internal static class Named
{
    public static string Data => Of("data", "data");

    public static string Covariance => Of("covariance", "covariance");

    public static string Weights => Of("weights", "weights");

    public static string RowWeights => Of("row_weights", "rowWeights");

    public static string Dimensions => Of("ndim", "Dimensions");

    public static string MostDimensions => Of("max_ndim", "MostDimensions");

    public static string Rank => Of("rank", "Rank");

    public static string Components => Of("q", "Components");

    public static string Tolerance => Of("eps", "Tolerance");

    public static string MaxEvaluations => Of("itmax", "MaxEvaluations");

    public static string MaxIterations => Of("itmax", "MaxIterations");

    public static string MaxFits => Of("max_fits", "MaxFits");

    public static string Degree => Of("degrees", "Degree");

    public static string Resampling => Of("resample", "Resampling");

    public static string Scores => Of("scores", "scores");

    public static string Start => Of("start", "start");

    public static string Cardinality => Of("card", "Cardinality");

    public static string ComponentWeights => Of("d", "Weights");

    public static string Threshold => Of("thres", "Threshold");

    // Released C# programs match the keys in these two messages.
    public static string InitialScores => Of("init", "InitialScores/init");

    public static string Inclusion => Of("pik", "Inclusion/pik");

    /// <summary>The caller's name for a key of wynn.h.</summary>
    public static string Key(string key) => Of(key, key);

    private static string Of(string key, string inCSharp) =>
        Job.Current?.ArgumentNames is { } names ? names.GetValueOrDefault(key, key) : inCSharp;
}
