using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace PadRealtime.Chains.Tests;

/// <summary>Dependencies point one way, between projects and between the folders of one project.</summary>
public partial class LayoutTests
{
    private static readonly string Root = ParameterPageTests.RepositoryRoot();

    [Theory]
    [InlineData("src/PadRealtime", "")]
    [InlineData("src/PadRealtime.Design", "PadRealtime")]
    [InlineData("src/PadRealtime.IO", "PadRealtime")]
    [InlineData("src/PadRealtime.NAudio", "PadRealtime")]
    [InlineData("src/PadRealtime.Chains", "PadRealtime.Design PadRealtime.IO")]
    [InlineData("plugins", "PadRealtime")]
    [InlineData("host", "PadRealtime.Chains PadRealtime.Plugins")]
    public void AProjectUsesOnlyThoseBelowItAndNoProductIsItsFriend(string folder, string below)
    {
        var project = XDocument.Load(Directory.GetFiles(Path.Combine(Root, folder), "*.csproj").Single());
        IEnumerable<string> Named(string item) =>
            project.Descendants(item).SelectMany(each => each.Attribute("Include")!.Value.Split(';'));

        Assert.Equal(below, string.Join(' ', Named("ProjectReference").Select(Path.GetFileNameWithoutExtension)));
        Assert.All(Named("InternalsVisibleTo"), friend => Assert.Matches(@"\.(Tests|Benchmarks|Training)$", friend));
    }

    [Fact]
    public void InputAndOutputKnowNoProcessorByName() => Assert.Equal(
        ["PadRealtime.Engine", "PadRealtime.Hosting", "PadRealtime.Numerics", "PadRealtime.Spectral",
            "PadRealtime.Threading"],
        Uses("src/PadRealtime.IO").Select(use => use.To).Where(name => !name.StartsWith("PadRealtime.IO", default))
            .Distinct().Order());

    /// <summary>A folder and those inside it count as one, so only neighbours are compared.</summary>
    [Fact]
    public void NoFoldersDependOnEachOther()
    {
        HashSet<(string From, string To)> left =
            [.. Uses("src").Concat(Uses("host")).Concat(Uses("plugins")).Select(Neighbours).OfType<(string, string)>()];
        Assert.Contains(("PadRealtime.Host.Commands", "PadRealtime.Host.Streaming"), left);

        // What cannot be peeled from either end is in a loop.
        while (left.RemoveWhere(
            use => !left.Any(next => next.From == use.To) || !left.Any(last => last.To == use.From)) > 0)
        {
        }

        Assert.True(left.Count == 0, string.Join('\n', left));
    }

    private static (string, string)? Neighbours((string From, string To) use)
    {
        (string[] from, string[] to) = (use.From.Split('.'), use.To.Split('.'));
        int depth = from.AsSpan().CommonPrefixLength(to) + 1;
        return depth > Math.Min(from.Length, to.Length)
            ? null
            : (string.Join('.', from[..depth]), string.Join('.', to[..depth]));
    }

    /// <summary>A folder is a namespace, and the build refuses a using directive that is not needed.</summary>
    private static IEnumerable<(string From, string To)> Uses(string folder) =>
        from path in Directory.EnumerateFiles(Path.Combine(Root, folder), "*.cs", SearchOption.AllDirectories)
        let text = File.ReadAllText(path)
        let own = Namespace().Match(text).Groups[1].Value
        where own != ""
        from use in Using().Matches(text)
        select (own, use.Groups[1].Value);

    [GeneratedRegex(@"^namespace (PadRealtime[\w.]*);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^using (?:(?<1>PadRealtime[\w.]*)|static (?<1>PadRealtime[\w.]*)\.\w+);", RegexOptions.Multiline)]
    private static partial Regex Using();
}
