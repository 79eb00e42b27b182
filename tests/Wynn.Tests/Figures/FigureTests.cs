using System.Globalization;
using CsCheck;
using Wynn.Figures;
using Wynn.Runtime;

namespace Wynn.Tests;

public class FigureTests
{
    private static readonly Box Frame = new(new Point(200, 200), 200, 200);

    private static readonly string[] Pieces = ["aaaaaaaa ", "b", "e\u0301", " ", "..."];

    private static PlacedLabel?[] Place(Box[] labels, Segment[]? lines = null) =>
        LabelPlacement.Place(labels, Frame, [], lines ?? [], new Job());

    private static string[] Shorten(int width, params string[] labels) => Abbreviations.Of(labels, width, new Job());

    [Fact]
    public void LabelsStayApartAndInsideTheFrame() =>
        Gen.Select(Gen.Double[0, 400], Gen.Double[0, 400], Gen.Double[3, 80])
            .Select((x, y, half) => new Box(new Point(x, y), half, 5))
            .Array[1, 40]
            .Sample(
                labels =>
                {
                    Box[] boxes = [.. Place(labels).OfType<PlacedLabel>().Select(label => label.Box)];
                    Assert.InRange(boxes.Length, Math.Min(labels.Length, 10), labels.Length);
                    foreach ((int i, Box box) in boxes.Index())
                    {
                        Assert.InRange(box.Centre.X, box.HalfWidth - 1e-9, 400 - box.HalfWidth + 1e-9);
                        Assert.InRange(box.Centre.Y, 5 - 1e-9, 395 + 1e-9);
                        Assert.All(boxes[..i], other =>
                            Assert.True(
                                Math.Abs(box.Centre.X - other.Centre.X) >= box.HalfWidth + other.HalfWidth - 1e-9
                                    || Math.Abs(box.Centre.Y - other.Centre.Y) >= 10 - 1e-9
                            )
                        );
                    }
                },
                seed: "0000000000a1",
                iter: 10,
                threads: 1
            );

    [Fact]
    public void ALoneLabelStandsBesideItsAnchorAndOffItsArrow()
    {
        var arrow = new Segment(new Point(100, 200), new Point(200, 200));
        PlacedLabel label = Place([new Box(arrow.To, 20, 5)], [arrow])[0]!.Value;
        Assert.InRange(label.Leader.Length, 2, 4);
        Assert.False(label.NeedsLeader || label.Box.Meets(arrow));
    }

    [Fact]
    public void LabelsOfOnePointAllGetLeadersAndTheSamePlacesEachTime()
    {
        Box[] labels = [.. Enumerable.Repeat(new Box(new Point(390, 390), 15, 5), 20)];
        PlacedLabel?[] placed = Place(labels);
        Assert.All(placed, label => Assert.True(label!.Value.NeedsLeader));
        Assert.Equal(placed, Place(labels));
    }

    [Fact]
    public void WhatCannotBeShownIsLeftOutAndTheFirstAreKept()
    {
        Box[] labels = [.. Enumerable.Range(0, 200).Select(i => new Box(new Point(2 * i, i * 37 % 400), 60, 5))];
        labels[0] = new Box(new Point(500, 200), 10, 5);
        labels[1] = new Box(new Point(200, 200), 201, 5);
        PlacedLabel?[] placed = Place(labels);
        Assert.All([.. placed[..2], .. placed[100..]], label => Assert.Null(label));
        Assert.All(placed[2..20], label => Assert.NotNull(label));
    }

    [Fact]
    public void ALongLabelLosesItsEndOrTheMiddleOfASharedStem()
    {
        Assert.Equal(["age", "Trust in the police..."], Shorten(24, "age", "Trust in the police force and the courts"));
        Assert.Equal(
            ["How...of the parks?", "How...of the schools?"],
            Shorten(
                22,
                "How satisfied are you with the quality of the parks?",
                "How satisfied are you with the quality of the schools?"
            )
        );
    }

    [Fact]
    public void ShortenedLabelsFitAndStayDistinct() =>
        Gen.Select(Gen.Int[0, 4].Select(k => Pieces[k]).Array[0, 20].Array[1, 60], Gen.Int[10, 30])
            .Sample(
                (parts, width) =>
                {
                    string[] labels = [.. parts.Select(part => string.Concat(part))];
                    string[] shortened = Shorten(width, labels);
                    Assert.Equal(labels.Distinct().Count(), shortened.Distinct().Count());
                    foreach ((string label, string text) in labels.Zip(shortened))
                    {
                        Assert.InRange(new StringInfo(text).LengthInTextElements, 0, width);
                        Assert.True(text == label || new StringInfo(label).LengthInTextElements > width);
                        Assert.Equal(text.Count(c => c == 'e'), text.Count(c => c == '\u0301'));
                    }
                },
                seed: "0000000000a1",
                iter: 300,
                threads: 1
            );
}
