namespace PadRealtime.Host.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("", @"(?s)demo.*devices.*track.*run.*Examples:\s+pad demo")]
    [InlineData("--version", @"^\d+\.\d+\.\d+")]
    [InlineData("demo --help", @"(?s)--seed.*Examples:\s+pad demo")]
    [InlineData("devices --help", @"Examples:\s+pad devices")]
    [InlineData("track --help", @"(?s)--lag <MS>.*0 to 500 ms; default: 20.*Examples:\s+pad track")]
    [InlineData("run -h", @"(?s)gain \(level\).*Examples:\s+pad run")]
    public void HelpGoesToStandardOutput(string commandLine, string pattern) =>
        Assert.Matches(pattern, _work.Run(commandLine).Succeeded().Text);

    [Theory]
    [InlineData(1, "track absent.wav -o kept", "absent.wav: no such file")]
    [InlineData(1, "track kept -o new.csv", "kept: ")]
    [InlineData(1, "track - -o kept", "standard input: ")]
    [InlineData(1, "track \"a\e[2J\nb.wav\"", "a?[2J")]
    [InlineData(1, "track in.wav -o kept --plot nowhere/plot.svg", "nowhere/plot.svg: cannot write")]
    [InlineData(1, "run in.wav --chain gain -o kept --stats nowhere/stats.json", "nowhere/stats.json: cannot write")]
    [InlineData(1, "track in.wav -o kept --plot /dev/full", "/dev/full: cannot write: the disk is full")]
    [InlineData(1, "run in.wav --chain gain -o kept --stats /dev/full", "/dev/full: cannot write: the disk is full")]
    [InlineData(2, "trak in.wav", "no command 'trak'")]
    [InlineData(2, "track", "IN is missing")]
    [InlineData(2, "track in.wav out.csv", "'out.csv' is one argument too many")]
    [InlineData(2, "track --band 8 in.wav", "no option --band;")]
    [InlineData(2, "track in.wav -o kept --lag -5", "--lag takes 0 to 500 ms, not '-5'")]
    [InlineData(2, "track in.wav --block 1.5", "--block takes a whole number")]
    [InlineData(2, "track in.wav --gaps 2-1", "--gaps: '2-1'")]
    [InlineData(2, "track in.wav --osc localhost", "--osc: 'localhost'")]
    [InlineData(2, "track in.wav --channels 2", "--channels is for microphones")]
    [InlineData(2, "track in.wav -o ./in.wav", "-o ./in.wav: that would overwrite the input")]
    [InlineData(2, "track in.wav --carrier in.wav", "would overwrite the input")]
    [InlineData(2, "track in.wav -o kept --stats ./kept", "--stats ./kept: -o writes there too")]
    [InlineData(2, "track in.wav -o - --plot -", "-o writes there too")]
    [InlineData(2, "track in.wav -o speaker", "cannot go to that device")]
    [InlineData(2, "track in.wav -o other.wav", "this output is CSV")]
    [InlineData(2, "track in.wav --plot plot.png", "this output is SVG")]
    [InlineData(2, "run in.wav -o rows.csv --chain track", "this output is sound")]
    [InlineData(2, "run in.wav -o in.wav --chain gain --osc-listen 0", "could cut the input short")]
    [InlineData(2, "run in.wav -o in.wav --chain gain --seconds 0.5", "could cut the input short")]
    [InlineData(2, "demo in.wav -o in.wav", "could cut the input short")]
    [InlineData(2, "run in.wav -o out.APE --chain gain", "cannot write that format")]
    [InlineData(2, "run in.wav --chain gain", "-o is missing")]
    [InlineData(2, "run in.wav -o kept --chain gain --csv a.csv", "--csv needs a track stage")]
    [InlineData(2, "run in.wav -o kept --chain \"gain | echo\"", "--chain: stage 2: there is no processor 'echo'")]
    public void ARefusalIsOneLineAndChangesNoFile(int exitCode, string commandLine, string cause)
    {
        File.WriteAllText(_work["kept"], "what was here before");

        Outcome outcome = _work.AssertRefused(commandLine, exitCode, cause);

        // A busy machine has time for a line of progress first.
        Assert.Matches(@"\A(in\.wav: \d.*\n)*pad: [^\p{Cc}]+\r?\n\z", outcome.Error);
        Assert.Empty(outcome.Output);
    }
}
