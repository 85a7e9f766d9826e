using System.CommandLine;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Friction;

/// <summary><c>pad landscape</c>: plays the friction at a point between landmarks, and saves points.</summary>
internal sealed class LandscapeCommand : PadCommand
{
    private const string Occupied = "--write does not replace a file, which may hold presets; name a new one";

    private static readonly string[] PlayingOptions = ["--output", "--osc-listen", "--excite", "--seconds", "--stats"];

    private readonly LandscapePlayer _player = new();
    private readonly Argument<string> _file = new("FILE") { Description = LandscapeFile.Choices };
    private readonly Option<string> _at, _preset, _save;
    private readonly Option<bool> _landmark, _list;
    private readonly SettingsOption _from;
    private readonly OutputOption _write;
    private readonly FrictionOptions _play;

    public LandscapeCommand()
        : base(
            "landscape",
            "Plays the friction at a point between landmark sounds, and saves points as presets.",
            "pad landscape workshop --at 0.2,0.7 --osc-listen 9001",
            "pad landscape workshop --write mine.json",
            "pad landscape mine.json --at 0.3,0.1 --save hinge",
            "pad landscape mine.json --preset hinge -o hinge.wav")
    {
        Add(_file);
        _at = Text("--at", "X,Y", "The point. [default: 0.5,0.5]");
        _preset = Text("--preset", "NAME", "Starts from a preset or a landmark.");
        _from = Declare(new SettingsOption("Starts from the result of `pad match`."));
        _save = Text("--save", "NAME", "Adds the sound to FILE as a preset; after playing, the point where it ended.");
        _landmark = Declare(new Option<bool>("--landmark") { Description = "Makes --save add a landmark." });
        _write = Declare(OutputOption.Data("--write", "JSON", "Writes a copy to edit; --save then adds to the copy."));
        _list = Declare(new Option<bool>("--list") { Description = "Prints the landmarks and presets, with places." });
        Add(new ParameterOption(_player.Trigger));
        _play = new FrictionOptions(this, _player);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        (string? save, string? copy) = (line.GetValue(_save), _write.Read(line));
        bool plays = PlayingOptions.Any(option => line.GetResult(option) is not null)
            || (save is null && copy is null && !line.GetValue(_list));
        Check(line, plays);

        string name = line.GetRequiredValue(_file);
        Landscape file = LandscapeFile.Load(name, screen);
        UsageException.ThrowIf(
            save is not null && copy is null && (name == Landscape.ExampleName || OutputFile.IsSpecial(name)),
            $"--save cannot change {name}; add --write JSON to save in a copy");
        Landscape placed = file.Placed();
        Start(line, placed);

        // Whatever could stop the saving is found before the playing.
        Landscape result = Saved(line, file);
        using OutputFile? output = (copy ?? (save is null ? null : name)) is { } path
            ? OutputFile.Create(path)
            : null;
        if (plays)
        {
            Place start = _player.At;
            _play.Play(line, screen, name);
            if (_player.At != start)
            {
                screen.Say($"  ended at {_player.At}");
            }
        }

        if (output is not null)
        {
            // The file may have been edited meanwhile, and another save may be under way.
            using IDisposable turn = output.Lock();
            UsageException.ThrowIf(copy is not null && output.Replaces, Occupied);
            result = Saved(line, copy is null ? LandscapeFile.Load(name) : file);
            output.CommitText(result.ToJson());
            screen.Say(save is null ? $"wrote {output.Name}" : $"saved '{save}' in {output.Name}");
        }

        if (line.GetValue(_list))
        {
            List(save is null ? placed : result.Placed());
        }
    }

    private static void List(Landscape landscape)
    {
        foreach (NamedSound sound in landscape.Sounds)
        {
            string kind = landscape.Landmarks.Contains(sound) ? "landmark" : "preset";
            Console.WriteLine($"{kind}\t{sound.At?.ToString() ?? "-"}\t{sound.Name}");
        }
    }

    private Option<string> Text(string name, string helpName, string description) =>
        Declare(new Option<string>(name) { HelpName = helpName, Description = description });

    private void Check(ParseResult line, bool plays)
    {
        string? save = line.GetValue(_save);
        UsageException.ThrowIf(save is not null && string.IsNullOrWhiteSpace(save), "--save needs a name");
        UsageException.ThrowIf(save is null && line.GetValue(_landmark), "--landmark needs --save");
        UsageException.ThrowIf(
            line.GetValue(_preset) is not null && line.GetValue(_from) is not null,
            "give --preset or --from, not both");
        UsageException.ThrowIf(
            line.GetValue(_preset) is not null && line.GetValue(_at) is not null && !line.GetValue(_landmark),
            "give --preset or --at, not both");
        UsageException.ThrowIf(
            _write.Read(line) is { } copy && !OutputFile.IsStandardOutput(copy)
                && File.Exists(copy) && !OutputFile.IsSpecial(copy),
            Occupied);
        UsageException.ThrowIf(
            line.GetValue(_list) && (plays || _write.Read(line) is not null),
            "--list cannot go with playing or with --write");
    }

    private void Start(ParseResult line, Landscape placed)
    {
        _player.Use(placed);
        NamedSound? preset = line.GetValue(_preset) is { } name ? LandscapeFile.Find(placed, name) : null;
        _player.At = ReadPlace(line) ?? preset?.At ?? _player.At;
        if ((preset?.Settings ?? _from.Read(line)) is FrictionSettings settings)
        {
            _player.Recall(new NamedSound("", At: null, settings));
        }
    }

    private Place? ReadPlace(ParseResult line) => line.GetValue(_at) switch
    {
        null => null,
        string text when text.Split(',') is [string first, string second]
            && _player.X.TryParse(first, out double x) && _player.Y.TryParse(second, out double y) => new Place(x, y),
        string text => throw new UsageException($"--at takes X,Y, each {_player.X.Range}, not '{text}'"),
    };

    private Landscape Saved(ParseResult line, Landscape file)
    {
        // A landmark among unplaced ones is left for the scaling to place.
        bool isLandmark = line.GetValue(_landmark);
        Place? at = isLandmark && file.Landmarks[0].At is null ? null : _player.At;
        string? name = line.GetValue(_save);
        try
        {
            return name is null ? file : file.With(new NamedSound(name, at, _player.Settings), isLandmark);
        }
        catch (FormatException error)
        {
            throw new PadException($"{line.GetValue(_file)}: cannot save '{name}': {error.Message}", error);
        }
    }
}
