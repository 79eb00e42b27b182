using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>The argument na_values: codes for all columns, or a list with those of each.</summary>
internal static class NaValuesArgument
{
    /// <summary>The table of that name, with the codes as missing cells.</summary>
    public static Table ReadTable(Arguments arguments, string name)
    {
        Table data = arguments.Required(name).AsTable();
        return Read(arguments, data.Columns.Count) is { } codes ? data.With(RulesOf(codes)) : data;
    }

    public static CellRule[] RulesOf(double[][] codes) => [.. codes.Select(each => new CellRule(each))];

    /// <summary>The codes of each column, or null if none were given.</summary>
    public static double[][]? Read(Arguments arguments, int columns)
    {
        if (arguments.Optional("na_values") is not { } given)
        {
            return null;
        }

        InputException.ThrowUnless(
            !given.IsList || given.Count == 1 || given.Count == columns,
            $"na_values is a list of {given.Count} but {Named.Data} has {columns} columns; "
                + "give a vector for all columns, or a "
                + "list with a vector for each"
        );
        double[][] codes =
        [
            .. Enumerable
                .Range(0, columns)
                .Select(j => (given.IsList ? given[j] : given).AsEach(code => code.AsNumber())),
        ];
        InputException.ThrowUnless(
            codes.All(each => !each.Any(double.IsInfinity)),
            "na_values has an infinite code; give finite ones"
        );
        return codes;
    }
}
