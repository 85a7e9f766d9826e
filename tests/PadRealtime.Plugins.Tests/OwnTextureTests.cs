using PadRealtime.Textures;

namespace PadRealtime.Plugins.Tests;

public sealed class OwnTextureTests : IDisposable
{
    private static readonly float[] Silence = new float[Rate / 4];

    private readonly Sandbox _home = new();
    private readonly TextureModel _model = TextureModel.Parse(
        TextureModel.Learn(White(3 * 16_000, seed: 1, rms: 0.05), new Engine.StreamFormat(16_000, 1)).ToJson());

    public OwnTextureTests()
    {
        Directory.CreateDirectory(Shelf);
        File.WriteAllText(Path.Combine(Shelf, "hiss.json"), _model.ToJson());
        File.WriteAllText(Path.Combine(Shelf, "broken.json"), "{");
        File.WriteAllText(Path.Combine(Shelf, "notes.txt"), "");
    }

    private string Shelf => _home["data/padrealtime/textures"];

    private float[] Expected => new TextureGenerator { Model = _model }.Stream(Silence);

    [Theory]
    [MemberData(nameof(Cases.FormatsWithState), MemberType = typeof(Cases))]
    public void AModelIsListedAndPlaysAndTravelsInTheState(string format)
    {
        _home.Run($"PAD_TEXTURES='{Shelf}' pad plugins install --to plugins");
        using var host = new Driver($"PAD_TEXTURES='{Shelf}'", _home["plugins"]);
        host.Open(format, "texture");
        List<string> choices = host.Choices("Preset");
        Assert.Equal([.. TextureModel.PresetNames, "saved", "hiss"], choices.Where(name => name != "broken"));
        host["Preset"] = choices.IndexOf("hiss");
        host.Start();
        AssertSame(Expected, host.Render(Silence));

        using var elsewhere = new Driver();
        elsewhere.Open(format, "texture");
        Assert.True(elsewhere.Load(host.Save()));
        elsewhere.Start();
        AssertSame(Expected, elsewhere.Render(Silence));
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithState), MemberType = typeof(Cases))]
    public void MegabytesOfGrainsTravelInTheStateToo(string format)
    {
        var excerpt = new TextureExcerpt(new Engine.StreamFormat(48_000, 2));
        excerpt.Add(White(20 * 48_000, seed: 2, rms: 0.05));
        TextureModel model = excerpt.Learn(grains: true);
        File.WriteAllText(Path.Combine(Shelf, "street.json"), model.ToJson());
        _home.Run($"PAD_TEXTURES='{Shelf}' pad plugins install --to plugins");
        using var host = new Driver($"PAD_TEXTURES='{Shelf}'", _home["plugins"]);
        host.Open(format, "texture");
        host["Preset"] = host.Choices("Preset").IndexOf("street");
        host.Start();
        host.Render(Silence);

        using var elsewhere = new Driver();
        elsewhere.Open(format, "texture");
        Assert.True(elsewhere.Load(host.Save()));
        elsewhere.Start();
        AssertSame(new TextureGenerator { Model = model }.Stream(Silence), elsewhere.Render(Silence));
    }

    [Theory]
    [InlineData("clap")]
    [InlineData("ladspa")]
    public void TheDataFolderIsReadAndABrokenModelIsNamed(string format)
    {
        using var host = new Driver($"XDG_DATA_HOME='{_home["data"]}'");
        host.Open(format, "texture");
        host["Preset"] = TextureModel.PresetNames.Count + 2;
        host.Start();
        AssertSame(Expected, host.Render(Silence));

        host.Stop();
        host["Preset"] = TextureModel.PresetNames.Count + 1;
        host.Start();
        AssertSame(new TextureGenerator().Stream(Silence), host.Render(Silence));
        Assert.Contains("broken.json", host.Errors);
    }

    public void Dispose() => _home.Dispose();
}
