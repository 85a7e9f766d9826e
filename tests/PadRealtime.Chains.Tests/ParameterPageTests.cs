using PadRealtime.Engine;

namespace PadRealtime.Chains.Tests;

/// <summary>Generates docs/parameters.md from the declarations, and holds the page to them.</summary>
public class ParameterPageTests
{
    private const string Introduction = """
        # Parameters

        A parameter has one name everywhere: `--lag 50` as an option, `track lag=50` in a [chain](commands.md#pad-run),
        and the last part of its [OSC address](osc.md). A live parameter can change while sound runs, and glides to its
        new value in the time given.

        This page is generated from the declarations in the code. After changing one, run:

            dotnet test tests/PadRealtime.Chains.Tests --filter ParameterPageTests -e PAD_UPDATE_DOCS=1

        """;

    [Fact]
    public void ThePageIsCurrent()
    {
        string path = Path.Combine(RepositoryRoot(), "docs", "parameters.md");
        string page = Introduction + string.Concat(Catalogue.CreateAll().Select(Section));
        if (Environment.GetEnvironmentVariable("PAD_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, page);
        }

        Assert.Equal(page, File.ReadAllText(path), ignoreLineEndingDifferences: true);
    }

    private static string Section(Processor processor) => $"""

        ## {processor.Id}

        {processor.Description}

        {(processor.Parameters.Count == 0 ? "It has no parameters." : Table(processor))}

        """;

    private static string Table(Processor processor) => $"""
        | Parameter | Takes | Default | Live | Meaning |
        |---|---|---|---|---|
        {string.Join('\n', processor.Parameters.Select(Row))}
        """;

    private static string Row(Parameter parameter)
    {
        string live = parameter.IsLive ? $"{parameter.SmoothingMilliseconds} ms" : "no";
        return $"| `{parameter.Id}` | {parameter.Range} | {parameter.Text} | {live} | {parameter.Description} |";
    }

    internal static string RepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PadRealtime.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests are not inside the repository.");
        }

        return folder.FullName;
    }
}
