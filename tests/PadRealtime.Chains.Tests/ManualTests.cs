using System.Text.RegularExpressions;

namespace PadRealtime.Chains.Tests;

/// <summary>Holds the README and docs/ to the repository: whatever they point at must exist.</summary>
public partial class ManualTests
{
    private static readonly string Root = ParameterPageTests.RepositoryRoot();

    private static readonly string[] Pages =
        [Path.Combine(Root, "README.md"), .. Directory.GetFiles(Path.Combine(Root, "docs"), "*.md")];

    [Fact]
    public void EveryLinkReachesAFileAndAHeading() => Assert.All(Named(Link()), link =>
    {
        string[] parts = link.Name.Split('#');
        string target = parts[0] == "" ? link.Page : Path.Combine(Path.GetDirectoryName(link.Page)!, parts[0]);
        Assert.True(Path.Exists(target));
        Assert.All(parts[1..], anchor => Assert.Contains(anchor, Anchors(target)));
    });

    [Fact]
    public void EveryNamedSourceFileAndFolderExists()
    {
        string[] paths = [.. Below(new DirectoryInfo(Root), "/")];
        Assert.All(Named(SourceName()), source =>
            Assert.Contains(paths, path => path.EndsWith($"/{source.Name}", StringComparison.Ordinal)));
    }

    [Fact]
    public void TheReadmeListsEveryPage()
    {
        string readme = File.ReadAllText(Pages[0]);
        Assert.All(Pages[1..], page => Assert.Contains($"](docs/{Path.GetFileName(page)})", readme));
    }

    [Fact]
    public void EverySampleIsQuotedAsItIs()
    {
        string manual = string.Concat(Pages.Select(File.ReadAllText));
        Assert.All(Directory.GetDirectories(Path.Combine(Root, "samples")), sample =>
            Assert.Contains(File.ReadAllText(Path.Combine(sample, "Program.cs")).Split("\n\n", 2)[1], manual));
    }

    private static (string Page, string Name)[] Named(Regex pattern)
    {
        (string, string)[] names =
            [.. Pages.SelectMany(page => pattern.Matches(Prose(page)).Select(match => (page, match.Groups[1].Value)))];
        Assert.NotEmpty(names);
        return names;
    }

    private static string Prose(string page) => FencedCode().Replace(File.ReadAllText(page), "");

    /// <summary>As GitHub makes them: in lower case, without punctuation, and with hyphens for spaces.</summary>
    private static IEnumerable<string> Anchors(string page) => Heading().Matches(Prose(page)).Select(
        heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    /// <summary>Every file and folder but the build's own. A folder's path ends with a slash.</summary>
    private static IEnumerable<string> Below(DirectoryInfo folder, string path) =>
    [
        path,
        .. folder.GetFiles().Select(file => path + file.Name),
        .. folder.GetDirectories()
            .Where(child => child.Name is not (".git" or "bin" or "obj"))
            .SelectMany(child => Below(child, $"{path}{child.Name}/")),
    ];

    [GeneratedRegex(@"\]\((?!\w+:)([^)]+)\)")]
    private static partial Regex Link();

    /// <summary>A quoted folder, source file, or path into the source or the tests.</summary>
    [GeneratedRegex(@"`((?:src|tests)/[\w./-]+|\w[\w./-]*(?:\.cs|\.c|\.csproj|/))`")]
    private static partial Regex SourceName();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex FencedCode();

    [GeneratedRegex(@"^#+ ([^\r\n]+)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
