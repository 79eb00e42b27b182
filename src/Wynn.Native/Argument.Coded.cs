using Wynn.Data;

namespace Wynn.Native;

// The coded column of wynn.h: a list of codes, the values that they stand for, and perhaps the first code.
internal readonly unsafe partial struct Argument
{
    private Column AsCodedColumn(string column)
    {
        Arguments parts = AsFields();
        if (parts.Optional("codes") is not { } codes || parts.Optional("values") is not { } values)
        {
            throw Wrong("a vector, or a list of codes and values");
        }

        var lookup = new Lookup(
            column,
            values.Renamed($"values of {name}").AsVector().Span,
            parts.Integer("first_code", 0)
        );
        parts.RequireAllRead();
        return codes.Renamed($"codes of {name}").AsCodes(column).Through(lookup);
    }

    private Argument Renamed(string other) => new(other, value);

    private Column AsCodes(string column) =>
        value.Kind switch
        {
            Kind.Integers8 => new Column(column, View<sbyte>(0, Count)),
            Kind.Integers16 => Column.OfShorts(column, View<short>(0, Count)),
            Kind.Integers => new Column(column, View<int>(0, Count)),
            _ => throw Wrong("integers of 8, 16 or 32 bits"),
        };
}
