using Wynn.Data;
using Wynn.OptimalScaling;

namespace Wynn.Native;

/// <summary>The argument data of a fit with optimal scaling.</summary>
internal static class ScalingTable
{
    public static Table Read(Arguments arguments) => Checkboxes.Fill(NaValuesArgument.ReadTable(arguments, "data"));

    /// <summary>
    /// Adds to a result's warnings. Where missing cells are a category anyway, a checkbox needs none.
    /// </summary>
    public static Fields WithWarnings(Fields result, Table data, MissingRule rule)
    {
        if (!rule.IsLikeAnAnswer)
        {
            var warnings = (Fields)result.Find(field => field.Name == "warnings").Value;
            warnings.AddRange(Fields.Unnamed(Checkboxes.Warnings(data)));
        }

        return result;
    }
}
