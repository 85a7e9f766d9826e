using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Options;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>The options that make a tracker play other things: onsets, MIDI, a dB range and an OSC address.</summary>
internal sealed partial class ControlOptions
{
    private readonly MidiMapper _mapper = new();
    private readonly OutputOption _onsets, _midi;
    private readonly Option<string> _range, _address;
    private readonly ParameterOption[] _numbers;

    public ControlOptions(PadCommand command)
    {
        _onsets = command.Declare(OutputOption.Data(
            "--onsets", "CSV", "Writes time,level for each hit or note; --osc then sends them too."));
        _midi = command.Declare(OutputOption.Midi());
        _numbers = Array.ConvertAll<Parameter, ParameterOption>(
            [_mapper.Channel, _mapper.Note, _mapper.Controller], each => command.Declare(new ParameterOption(each)));
        _range = command.Declare(new Option<string>("--db-range")
        {
            HelpName = "FLOOR:TOP",
            Description = "Gives levels from 0 to 1 between these dB, such as -60:0, which is MIDI's default.",
        });
        _address = command.Declare(new Option<string>("--osc-address")
        {
            HelpName = "ADDRESS",
            Description = $"Sends the envelope alone to this address; {OscRows.Number} in it gives each band its own.",
        });
    }

    public Option[] All => [_onsets, _midi, .. _numbers, _range, _address];

    public bool HasOutput(ParseResult line) => (_onsets.Read(line) ?? _midi.Read(line)) is not null;

    /// <summary>A port is played in real time.</summary>
    public bool HasPort(ParseResult line) => _midi.Read(line) is { } name && !OutputOption.IsMidiFile(name);

    /// <summary>Checks the options, and sets up the tracker before it is prepared.</summary>
    public void Configure(EnvelopeTracker tracker, ParseResult line, IPEndPoint? osc)
    {
        bool hasMidi = _midi.Read(line) is not null;
        Option? idle = hasMidi ? null : Array.Find(_numbers, option => option.Given is not null);
        UsageException.ThrowIf(idle is not null, $"{idle?.Name} needs --midi");
        if (line.GetValue(_address) is { } address)
        {
            UsageException.ThrowIf(osc is null, "--osc-address needs --osc");
            UsageException.ThrowIf(
                !Address().IsMatch(address.Replace(OscRows.Number, "1")),
                $"--osc-address takes a path such as /light/1, in ASCII without spaces or #*,?[]{{}}, not '{address}'");
        }

        _mapper.Range = RangeOf(line) ?? _mapper.Range;
        tracker.KeepOnsets = _onsets.Read(line) is not null || (hasMidi && _mapper.Note.IsOn);
    }

    /// <summary>Sends a tracker's results everywhere that they should go.</summary>
    public void Attach(TrackerOutputs outputs, ParseResult line, string? table, IPEndPoint? osc, bool isFirst = true)
    {
        outputs.WriteCsv(table, RangeOf(line));
        outputs.SendOsc(osc, isFirst ? line.GetValue(_address) : null, RangeOf(line));
        outputs.WriteOnsets(isFirst ? _onsets.Read(line) : null, RangeOf(line));
        if (isFirst && _midi.Read(line) is { } name)
        {
            int width = outputs.Tracker.RowWidth, channels = width / (int)outputs.Tracker.Bands.Value;
            UsageException.ThrowIf(
                _mapper.Controller.IsOn && _mapper.Controller.Value + width - 1 > MidiMapper.LastController,
                $"--midi-controller: {width} envelopes from {_mapper.Controller.Text} pass MIDI's last controller");
            UsageException.ThrowIf(
                _mapper.Note.Value + channels - 1 > _mapper.Note.Maximum,
                $"--midi-note: {channels} channels from {_mapper.Note.Text} pass MIDI's last note");
            outputs.SendMidi(name, _mapper);
        }
    }

    [GeneratedRegex(@"^(/[!-~-[/#*,?\[\]{}]]+)+\z")]
    private static partial Regex Address();

    private static double Decibels(string text) =>
        double.TryParse(text.Replace('−', '-'), CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private DecibelRange? RangeOf(ParseResult line) => line.GetValue(_range) is not { } text ? null
        : Array.ConvertAll(text.Split(':'), Decibels) is [>= -200 and double floor, <= 60 and double top] && floor < top
            ? new DecibelRange(floor, top)
            : throw new UsageException($"--db-range takes two levels, the lower first, such as -60:0, not '{text}'");
}
