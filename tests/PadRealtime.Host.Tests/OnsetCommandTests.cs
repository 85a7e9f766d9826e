namespace PadRealtime.Host.Tests;

public sealed class OnsetCommandTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TheStepInLevelIsAnOnset()
    {
        string table = _work.Run("track in.wav --onsets -").Succeeded().Text;
        Assert.StartsWith("time,level\n", table);
        Assert.Equal(0.5, Workspace.Rows(table)[^1][0], 0.003);
    }

    [Fact]
    public void OneBandOfARangeIsNamedAndDrawn() => Assert.StartsWith(
        "time,envelope_77,", _work.Run("track in.wav --range 40-120 -o - --plot kick.svg").Succeeded().Text);

    [Theory]
    [InlineData("120-40", "takes two frequencies")]
    [InlineData("100-9000", "room for up to 7680 Hz")]
    public void ARangeThatCannotBeKeptIsRefused(string range, string cause) =>
        _work.AssertRefused($"track in.wav --range {range}", 2, cause);
}
