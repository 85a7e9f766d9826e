using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Denoising;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Modal;
using PadRealtime.Engine;
using PadRealtime.Tests.Shared;
using PadRealtime.Textures;

namespace PadRealtime.Host.Tests.Studio;

public sealed class SetupTests : IDisposable
{
    private const string Start = """{"format": "padrealtime.setup", "version": 1, """;

    private static readonly string Version1 =
        File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Studio", "setup-version1.json"));

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Version1OpensWholeAndEveryStagePlays()
    {
        Setup setup = SetupJson.Read(Version1);
        IReadOnlyList<Processor> stages = setup.Build().Stages;

        Assert.Equal(new InputChoice(InputKind.Microphone, "Stage \"left\""), setup.Input);
        Assert.Equal("denoise texture modal event voice landscape track", string.Join(' ', stages.Select(s => s.Id)));
        Assert.True(stages[0] is Denoiser { Reduction.Value: 25, Profile: not null });
        Assert.True(stages[1] is TextureGenerator { Speed.Value: 2, Model: not null, MorphTarget: null });
        Assert.True(stages[2] is ModalPlayer { Model.Modes: [{ Hertz: 300 }, _], MorphTarget: not null });
        Assert.Equal(0.022659, ((ModalPlayer)stages[2]).Curve![99], 1e-6);
        Assert.Equal(565.68542, ((LandscapePlayer)stages[5]).Settings[Knob.Frequency], 1e-4);
        Assert.All(stages, stage => Assert.InRange(stage.Run(Workspace.Steps(8000), 16_000).Rms(), 1e-4, 1));

        // Later releases may add to what they write, but nothing that was stored may be lost or changed.
        AssertHolds(JsonNode.Parse(Version1)!["stages"], JsonNode.Parse(SetupJson.Write(setup))!["stages"]);
    }

    [Fact]
    public void AnySettingsAndAnyNameComeBackExactly() => Gen.Select(Gen.Int, Gen.String).Sample(
        (seed, text) =>
        {
            var random = new Random(seed);
            Processor[] stages = Catalogue.CreateAll();
            foreach (Parameter each in stages.SelectMany(stage => stage.Parameters))
            {
                double value = double.Lerp(each.Minimum, each.Maximum, random.NextDouble());
                each.Value = each.Keywords.Count > 0 && random.Next(2) == 0 ? each.Keywords[^1].Value
                    : each.IsInteger ? Math.Round(value)
                    : value;
            }

            string name = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));
            var setup = new Setup(new InputChoice(InputKind.File, name), [.. stages.Select(StageSetup.Of)]);
            Setup read = SetupJson.Read(SetupJson.Write(setup));
            Assert.Equal(setup.Input, read.Input);
            Assert.Equal(setup.Stages.Select(stage => stage.Values), read.Stages.Select(stage => stage.Values));
        },
        seed: "0N0XIzNsQ0O2",
        iter: 30);

    [Fact]
    public void ASetUpWrittenByHandPlaysAsItsChainDoes()
    {
        File.WriteAllText(
            _work["a.json"],
            Start + """
                "stages": [ // Only what differs from the defaults.
                  {"processor": "denoise", "parameters": {"reduction": "30", "residual": true}},
                  {"processor": "gain", "parameters": {"level": -6e0}},
                ]}
                """,
            Encoding.Unicode);

        _work.Run("run in.wav -o a.wav --setup a.json").Succeeded();
        _work.Run("run in.wav -o b.wav --chain \"denoise reduction=30 residual=on | gain level=-6\"").Succeeded();

        Assert.Equal(_work.ReadWav("b.wav").Samples, _work.ReadWav("a.wav").Samples);
    }

    [Theory]
    [InlineData("""{"processor": "gain", "params": {}}""", "stage 1: there is no field 'params'")]
    [InlineData("""{"processor": "denoise", "parameters": {"learn": "on"}}""", "learn is a button")]
    [InlineData("""{"processor": "gian"}""", "stage 1: there is no processor 'gian'")]
    [InlineData("""{"processor": "gain", "parameters": {"levl": 1}}""", "there is no parameter 'levl'")]
    [InlineData("""{"processor": "gain", "parameters": {"level": 99}}""", "level takes -96 to 48 dB, not '99'")]
    [InlineData("""{"processor": "gain", "models": {"model": {}}}""", "gain has no model 'model'; it has none")]
    [InlineData("""{"processor": "modal", "models": {"morph": {"content": {}}}}""", "its model to morph to: format")]
    public void AFaultIsNamed(string stage, string cause) => Assert.Contains(
        cause, Assert.Throws<FormatException>(() => SetupJson.Read($"{Start}\"stages\": [{stage}]}}")).Message);

    [Theory]
    [InlineData(2, "--chain gain", "IN is missing")]
    [InlineData(2, "in.wav", "--chain or --setup is missing")]
    [InlineData(2, "in.wav --setup kept.json --chain gain", "--chain cannot go with --setup")]
    [InlineData(2, "in.wav --setup kept.json --texture rain", "--texture cannot go with --setup")]
    [InlineData(2, "in.wav --setup kept.json --stats kept.json", "would overwrite the setup")]
    [InlineData(2, "--setup kept.json", "IN is missing; the set-up was made with a microphone")]
    [InlineData(2, "--setup endless.json", "give --seconds")]
    [InlineData(1, "in.wav --setup bare.json", "bare.json: its modal stage has no modal model")]
    [InlineData(1, "in.wav --chain modal --model kept.json", "it is a set-up, which goes with --setup")]
    public void PadRunRefusesWhatItCannotPlay(int exitCode, string options, string cause)
    {
        File.WriteAllText(_work["kept.json"], Version1);
        File.WriteAllText(_work["endless.json"], Start + """ "stages": [{"processor": "texture"}]}""");
        File.WriteAllText(_work["bare.json"], Start + """ "stages": [{"processor": "modal"}]}""");

        Outcome outcome = _work.Run($"run {options} -o out.wav");

        Assert.Contains(cause, outcome.Error);
        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.DoesNotContain("out.wav", _work.FileNames);
    }

    private static void AssertHolds(JsonNode? stored, JsonNode? written)
    {
        switch (stored)
        {
            case JsonObject members:
                Assert.All(members, member => AssertHolds(member.Value, written![member.Key]));
                break;
            case JsonArray items:
                Assert.All(items, (item, index) => AssertHolds(item, written![index]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(stored, written), stored?.GetPath());
                break;
        }
    }
}
