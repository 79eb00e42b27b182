using System.Runtime.InteropServices;
using Wynn.Figures;
using Wynn.Runtime;

namespace Wynn.Native;

public static unsafe class FigureExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_place_labels")]
    public static Status Place(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Box[] labels = Rows(arguments.Required("labels"), 4, row => ToBox("labels", row));
            Box[] frame = Rows(arguments.Required("frame"), 4, row => ToBox("frame", row));
            if (frame.Length != 1)
            {
                throw new InputException("frame must have one row: its centre's x and y, its width and its height");
            }

            Point[] marks = Rows(arguments.Optional("marks"), 2, row => new Point(row[0], row[1]));
            Segment[] lines = Rows(arguments.Optional("lines"), 4, row => new Segment(
                new Point(row[0], row[1]),
                new Point(row[2], row[3])
            ));
            return () =>
            {
                using Job job = Job.Start(execution);
                PlacedLabel?[] all = LabelPlacement.Place(labels, frame[0], marks, lines, job);
                PlacedLabel[] placed = [.. all.OfType<PlacedLabel>()];
                double[] Each(Func<PlacedLabel, double> field) => [.. placed.Select(field)];
                return new Fields
                {
                    {
                        "placed",
                        Enumerable.Range(0, all.Length).Where(i => all[i].HasValue).Select(i => (double)i).ToArray()
                    },
                    { "x", Each(label => label.Box.Centre.X) },
                    { "y", Each(label => label.Box.Centre.Y) },
                    { "leader_x", Each(label => label.Leader.To.X) },
                    { "leader_y", Each(label => label.Leader.To.Y) },
                    { "has_leader", Each(label => label.NeedsLeader ? 1 : 0) },
                };
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_shorten_labels")]
    public static Status Shorten(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            string[] labels = arguments.Required("labels").AsTexts();
            int width = arguments.Integer("width", 30);
            if (width < Abbreviations.LeastWidth)
            {
                throw new InputException($"width is {width}; give {Abbreviations.LeastWidth} characters or more");
            }

            return () =>
            {
                using Job job = Job.Start(execution);
                return new Fields { { "labels", Fields.Unnamed(Abbreviations.Of(labels, width, job)) } };
            };
        });

    private static Box ToBox(string name, double[] row) =>
        Math.Min(row[2], row[3]) >= 1e-100
            ? new Box(new Point(row[0], row[1]), row[2] / 2, row[3] / 2)
            : throw new InputException($"{name} has a width or height that is not positive; give sizes above 0");

    private static T[] Rows<T>(Argument? given, int width, Func<double[], T> read)
    {
        if (given is not { } argument)
        {
            return [];
        }

        (ReadOnlyMemory<double> entries, int rows, int columns) = argument.AsMatrix<double>();
        double[] values = entries.ToArray();
        if (columns != width || !values.All(value => Math.Abs(value) <= 1e100))
        {
            throw new InputException($"{argument.Name} must be a matrix of finite numbers with {width} columns");
        }

        return
        [
            .. Enumerable
                .Range(0, rows)
                .Select(i => read([.. Enumerable.Range(0, width).Select(j => values[j * rows + i])])),
        ];
    }
}
