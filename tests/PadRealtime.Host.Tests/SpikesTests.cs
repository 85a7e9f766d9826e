using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Spikes;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class SpikesTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();

    public SpikesTests()
    {
        _work.WriteWav("silent.wav", new float[100]);
        File.WriteAllText(_work["code"], SpikeJson.Write(new(Rate, 1000, [new(0.01, 500, 0.01f)])));
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ASoundIsCodedPlottedPlayedAndCompared()
    {
        float[] knock = Signals.Make(3001, i => 0.3 * Math.Exp(-i / 500.0) * Math.Sin(Math.Tau * 700 * i / Rate));
        _work.WriteWav("knock.wav", knock);

        _work.Run("spikes encode knock.wav --count 40 -o knock.json --plot knock.svg").Succeeded();
        _work.Run("spikes play knock.json -o out.wav").Succeeded();

        (float[] played, Engine.StreamFormat format, _) = _work.ReadWav("out.wav");
        Assert.Equal((knock.Length, Rate), (played.Length, format.SampleRate));
        Assert.InRange(Signals.Snr(knock, played), 20, 100);
        Assert.Equal(40, XDocument.Load(_work["knock.svg"]).Descendants().Count(e => e.Name.LocalName == "ellipse"));
        Assert.Equal("0", _work.Run("spikes distance knock.json knock.wav").Succeeded().Text.Trim());
    }

    [Fact]
    public void SilenceHasACodeAndADistance()
    {
        _work.Run("spikes encode silent.wav -o silent.json --plot silent.svg").Succeeded();
        Outcome outcome = _work.Run("spikes distance code silent.json --time-weight 0 --frequency-weight 0");

        Assert.Equal(1, double.Parse(outcome.Succeeded().Text, CultureInfo.InvariantCulture));
        Assert.Contains("silent.json is silent", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("steady", 930)]
    [InlineData("envelope", 620)]
    public void AMatchFindsTheFrequencyAndTheGesture(string gesture, double hertz)
    {
        var player = new FrictionPlayer { Gesture = Signals.Make(500, ms => gesture == "steady" || ms > 250 ? 1 : 0) };
        (player[Knob.Frequency].Value, player[Knob.Force].Value, player[Knob.Level].Value) = (hertz, 5, -20);
        _work.WriteWav("rub.wav", player.Render(Rate / 2, Rate));

        JsonNode result = JsonNode.Parse(_work
            .Run("match rub.wav --vary frequency,level --set force=5 --evaluations 20 --count 48 -o - --sound like.wav")
            .Succeeded().Text)!;

        float[] like = _work.ReadWav("like.wav").Samples;
        Assert.Equal(1, (double)result["parameters"]!["frequency"]! / hertz, 0.04);
        Assert.Equal(1, like.Rms() / _work.ReadWav("rub.wav").Samples.Rms(), 0.001);
        Assert.Equal((5, gesture), ((double)result["parameters"]!["force"]!, (string)result["gesture"]!));
        Assert.Equal(gesture == "envelope", like[2000..3000].Rms() < 0.1 * like[^1000..].Rms());
    }

    [Fact]
    public void AResultPlaysAsItWasFoundAndStartsAnotherSearch()
    {
        _work.Run("match in.wav --vary force,noise --gesture steady --evaluations 6 --count 8 -o a.json --sound a.wav")
            .Succeeded();
        _work.Run($"friction --from a.json --seconds 1 --sample-rate {Rate} -o b.wav").Succeeded();
        Outcome again = _work.Run("match a.wav --from a.json --vary force --evaluations 1 --count 8 -o -").Succeeded();

        float[] Unfaded(string name) => _work.ReadWav(name).Samples[..^(Rate / 100)];
        Assert.InRange(Signals.Snr(Unfaded("a.wav"), Unfaded("b.wav")), 80, 200);
        Assert.Equal(
            JsonNode.Parse(_work.ReadText("a.json"))!["parameters"]!.ToJsonString(),
            JsonNode.Parse(again.Text)!["parameters"]!.ToJsonString());
    }

    [Theory]
    [InlineData(2, "spikes encode in.wav", "give -o, --plot or both")]
    [InlineData(2, "spikes play code -o code", "would overwrite the input")]
    [InlineData(1, "spikes play in.wav -o out", "in.wav: not a usable spike code")]
    [InlineData(2, "spikes distance code", "two codes or sounds, not 1")]
    [InlineData(2, "spikes distance code code --time-weight 0.9", "add up to more than 1")]
    [InlineData(2, "match in.wav --vary pitch -o out", "'pitch' is not a choice; they are frequency, decay")]
    [InlineData(1, "match silent.wav --vary force -o out --sound out.wav", "silent.wav: it is silent")]
    [InlineData(1, "match in.wav --vary level --set force=0 -o out", "every sound that was tried is silent")]
    public void ARefusalGivesItsCauseAndWritesNothing(int exitCode, string commandLine, string cause) =>
        _work.AssertRefused(commandLine, exitCode, cause);
}
