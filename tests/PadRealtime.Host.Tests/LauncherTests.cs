namespace PadRealtime.Host.Tests;

/// <summary>Which build the launcher starts, and that the two agree. Other tests run the one that it picks.</summary>
public sealed class LauncherTests : IDisposable
{
    private readonly Workspace _workspace = new();

    [Theory]
    [InlineData("exec \"$@\"", "--version", false)]
    [InlineData("ln -s \"$1\" linked; shift; exec ./linked \"$@\"", "--version", false)]
    [InlineData("PAD_MANAGED=1 exec \"$@\"", "--version", true)]
    [InlineData("exec qemu-x86_64 -cpu qemu64 \"$@\"", "--version", true)]
    [InlineData("exec \"$@\"", "studio --help", true)]
    public void TheNativeBuildRunsWhereItCan(string script, string commandLine, bool isManaged)
    {
        Outcome outcome = _workspace.RunFromShell($"export COREHOST_TRACE=1; {script}", commandLine).Succeeded();

        Assert.NotEmpty(outcome.Text);
        Assert.Equal(isManaged, outcome.Error.Contains("hostfxr", StringComparison.Ordinal));
    }

    [Fact]
    public void APackageWhoseFilesCannotBeRunFallsBackOnDotnet()
    {
        const string Script = """
            cp -r "$(dirname "$1")"/pad* "$(dirname "$1")"/*.dll . && shift && PATH=/nowhere exec ./pad "$@"
            """;

        Outcome outcome = _workspace.RunFromShell(Script, "track in.wav -o -").Succeeded();

        Assert.StartsWith("time,", outcome.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("denoise in.wav")]
    [InlineData("denoise in.wav --keep speech")]
    [InlineData("texture play rain --seconds 1 --seed 1")]
    [InlineData("run in.wav --chain \"envelope depth=2\"")]
    public void BothBuildsMakeTheSameSound(string commandLine)
    {
        float[] native = _workspace.Play(commandLine);
        _workspace.Run($"{commandLine} -o managed.wav", environment: new() { ["PAD_MANAGED"] = "1" }).Succeeded();

        float[] managed = _workspace.ReadWav("managed.wav").Samples;
        Assert.Equal(managed.Length, native.Length);
        Assert.Contains(native, sample => sample != 0);
        Assert.All(native.Zip(managed), pair => Assert.Equal(pair.Second, pair.First, 1e-4f));
    }

    public void Dispose() => _workspace.Dispose();
}
