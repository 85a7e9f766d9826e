using System.Net;
using System.Net.Sockets;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.IO.Osc;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

/// <summary><c>pad friction</c> and <c>pad landscape</c>.</summary>
public sealed class FrictionTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private const string Mine = """
        {"format": "padrealtime.landscape", "version": 1, "landmarks": [ // my own
          {"name": "mute", "at": [0, 0], "parameters": {"frequency": 400, "force": 0}},
          {"name": "high", "at": [1, 0], "parameters": {"frequency": 1600}}]}
        """;

    private readonly Workspace _work = new();

    public FrictionTests() => File.WriteAllText(_work["mine"], Mine);

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AnInputRubsAsItDoesInAChain()
    {
        _work.Run("friction --excite in.wav --set frequency=700 --set noise=1 -o out.wav").Succeeded();
        _work.Run("run in.wav --chain \"friction excite=on frequency=700 noise=1\" -o chain.wav").Succeeded();

        float[] sound = _work.ReadWav("out.wav").Samples;
        AssertSame(_work.ReadWav("chain.wav").Samples, sound[..Rate]);
        Assert.InRange(sound[(Rate * 3 / 4)..Rate].Rms() / sound[(Rate / 4)..(Rate / 2)].Rms(), 5, 20);
        Assert.InRange(sound[^40..].Rms(), 0, 1e-4);
    }

    [Fact]
    public void APointOfTheExampleIsSavedInACopyAndPlayedAgain()
    {
        float[] sound = Play("landscape workshop --at 0.4,0.6 --save nice --write copy.json");
        _work.Run("run in.wav --chain \"landscape x=0.4 y=0.6\" --model copy.json -o chain.wav").Succeeded();

        Assert.InRange(sound.Rms(), 0.02, 0.4);
        Range unfaded = ..^(Workspace.SampleRate / 100);
        AssertSame(sound[unfaded], _work.ReadWav("chain.wav").Samples[unfaded]);
        AssertSame(sound, Play("landscape copy.json --preset nice"));
        AssertSame(sound, Play("friction --from copy.json --preset nice"));
    }

    [Fact]
    public void AMatchBecomesALandmark()
    {
        File.WriteAllText(
            _work["match.json"], """{"format": "padrealtime.match", "version": 1, "parameters": {"frequency": 777}}""");
        string list = _work.Run("landscape mine --from match.json --save found --landmark --at -1,2 --list")
            .Succeeded().Text;

        Assert.Contains("landmark\t-1,2\tfound", list, StringComparison.Ordinal);
        AssertSame(Play("friction --from match.json"), Play("landscape mine --at -1,2"));
    }

    [Fact]
    public void OscMovesThePointAndItsLastPlaceIsSaved()
    {
        using PadProcess pad = _work.Start("landscape mine --at 0,0 --save last -o - --osc-listen 0");
        IPEndPoint control = pad.ReadOscAddress();
        using var sender = new UdpClient();

        pad.ReadUntil(isSounding: false);
        sender.Send(new OscMessage("/pad/landscape/x", 0.5f).Encode(), control);
        pad.ReadUntil(isSounding: true);
        File.AppendAllText(_work["mine"], " // edited meanwhile");
        pad.Signal("INT");
        pad.Finish().Succeeded();

        string text = _work.ReadText("mine");
        NamedSound saved = Assert.Single(LandscapeJson.Read(text).Presets);
        Assert.Equal(new NamedSound("last", new Place(0.5, 0), saved.Settings), saved);
        Assert.Equal(800, saved.Settings[Knob.Frequency]);
        Assert.StartsWith(Mine[..^1], text, StringComparison.Ordinal);
        Assert.EndsWith("meanwhile", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("friction -o out.wav --set pitch=3", 2, "no parameter 'pitch'; the parameters are frequency, decay")]
    [InlineData("friction -o out.wav --set force=99", 2, "force takes 0 to 20 N")]
    [InlineData("friction -o out.wav --from mine --preset x", 2, "only mute, high")]
    [InlineData("landscape mine -o out.wav --at 1", 2, "--at takes X,Y")]
    [InlineData("landscape mine -o out.wav --save high", 1, "the name 'high'")]
    [InlineData("landscape mine -o mine", 2, "overwrite")]
    [InlineData("landscape workshop --write mine", 2, "does not replace")]
    [InlineData("landscape workshop --save x", 2, "--write")]
    public void AWrongLineIsExplainedAndChangesNothing(string arguments, int exitCode, string cause) =>
        _work.AssertRefused(arguments, exitCode, cause);

    /// <summary>To within the rounding of stored samples and parameters.</summary>
    private static void AssertSame(float[] expected, float[] actual) =>
        Assert.InRange(Signals.Snr(expected, actual), 60, double.PositiveInfinity);

    private float[] Play(string command) => _work.Play($"{command} --seconds 1 --sample-rate {Rate}");
}
