using System.Text.RegularExpressions;

namespace Wynn.Tests;

/// <summary>Holds the header, the messages and the docs to the code.</summary>
public partial class ManualTests
{
    private static IEnumerable<string> Code => Sources.Under("src").Select(File.ReadAllText);

    [Fact]
    public void TheHeaderListsEveryProgressStage()
    {
        string header = File.ReadAllText(Path.Combine(Sources.Root, "bindings", "c", "include", "wynn.h"));
        string list = header[header.IndexOf("The stages are", StringComparison.Ordinal)..].Split("*/")[0];
        string[] stages = [.. Code.SelectMany(code => Stage().Matches(code)).Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(stages);
        Assert.All(stages, stage => Assert.Contains(stage, list));
    }

    [Fact]
    public void NoMessageSpellsOutAKeyThatCallersRename() =>
        Assert.Empty(Code.SelectMany(code => KeyInMessage().Matches(code)).Select(match => match.Value));

    [Fact]
    public void EveryLinkInTheDocsLeadsToAFile()
    {
        string[] pages =
        [
            .. Directory.GetFiles(Sources.Root, "*.md"),
            .. Directory.GetFiles(Path.Combine(Sources.Root, "docs"), "*.md"),
        ];
        Assert.All(
            pages.SelectMany(page =>
                Link().Matches(File.ReadAllText(page)).Select(link => Path.Combine(page, "..", link.Groups[1].Value))
            ),
            target => Assert.True(Path.Exists(Path.GetFullPath(target)), target)
        );
    }

    [GeneratedRegex("""\.Report\(\s*("[^"]+")""")]
    private static partial Regex Stage();

    // Such a key belongs in Named.
    [GeneratedRegex(
        """^(?!\s*//).*"[^"\n]*(?:\w (?:ndim|itmax|eps|thres)\b|(?<=")(?:ndim|itmax|eps|thres) \w)""",
        RegexOptions.Multiline
    )]
    private static partial Regex KeyInMessage();

    [GeneratedRegex(@"\]\(([\w./-]+)(?:#[^)]*)?\)")]
    private static partial Regex Link();
}
