using System.CommandLine;
using PadRealtime.Design.Spikes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Spikes;

/// <summary><c>pad spikes distance</c>: how unlike two sounds or codes are.</summary>
internal sealed class SpikesDistanceCommand : PadCommand
{
    private readonly SpikeOptions _spikes;
    private readonly WeightOptions _weights;
    private readonly InputOptions _names;
    private readonly RecordingOptions _input;

    public SpikesDistanceCommand()
        : base(
            "distance",
            "Prints the distance between two codes or sounds, with their spikes paired at the least cost.",
            "pad spikes distance knock.json tap.wav")
    {
        (_spikes, _weights) = (new SpikeOptions(this), new WeightOptions(this));
        _input = new RecordingOptions(this, _names = InputOptions.Many(this, "A B"));
        Arguments[0].Description = "Two codes or sounds, or one of each.";
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        SpikeDistance distance = _weights.Read();
        if (_names.ReadAll(line) is not [string a, string b])
        {
            throw new UsageException($"distance takes two codes or sounds, not {_names.ReadAll(line).Length}");
        }

        UsageException.ThrowIf(a == "-" && b == "-", "only one of A and B can be standard input");
        (SpikeCode first, SpikeCode second) = (Load(line, screen, 0), Load(line, screen, 1));
        (int ours, int theirs) = (first.Spikes.Length, second.Spikes.Length);
        if (ours != theirs)
        {
            screen.Say(Math.Min(ours, theirs) == 0
                ? $"{(ours == 0 ? a : b)} is silent, so this is the greatest distance"
                : $"the codes have {ours} and {theirs} spikes, so the first {Math.Min(ours, theirs)} are compared");
        }

        Console.WriteLine($"{distance.Between(first, second):0.######}");
    }

    private SpikeCode Load(ParseResult line, Screen screen, int index)
    {
        string name = _names.ReadAll(line)[index];
        if (ModelFile.IsJson(name))
        {
            SpikeCode code = ModelFile.Load(name, "spike code", SpikeCode.Parse);
            return _spikes.IsCountGiven ? code with { Spikes = [.. code.Spikes.Take(_spikes.Count)] } : code;
        }

        using Recording recording = _input.Read(line, screen, _ => SpikeCode.MostSeconds, index: index);
        return _spikes.Encode(recording, screen);
    }
}
