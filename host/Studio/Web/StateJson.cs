using System.Text.Json;
using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.Host.Commands.Demo;
using PadRealtime.Host.Studio.Models;
using PadRealtime.Host.Studio.Scopes;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Web;

/// <summary>What the page is told. <c>Page/types.d.ts</c> declares the same shapes.</summary>
internal static class StateJson
{
    public static byte[] Write(StudioSession studio) => Serialise(new
    {
        Type = "state",
        IsPlaying = studio.Transport.Playback is not null,
        studio.Transport.IsBypassed,
        studio.Takes.IsRecording,
        studio.Chain.History.CanUndo,
        studio.Chain.History.CanRedo,
        Input = new { Kind = studio.Transport.Input.Word, studio.Transport.Input.Name },
        File = studio.Transport.File?.Name,
        Timeline = studio.Transport.Timeline is not { } timeline ? null : new
        {
            Seconds = timeline.File.Whole.End,
            timeline.Cue,
            Loop = timeline.Loop is { } loop ? new[] { loop.Start, loop.End } : null,
            Stamp = RuntimeHelpers.GetHashCode(timeline),
            OwnFormat = Path.GetExtension(timeline.File.Name) is var own && AudioOutput.IsSoundName(own)
                && AudioOutput.ProblemWith(own) is null ? own[1..].ToLowerInvariant() : null,
        },
        SideChain = studio.Transport.SideChain?.Name,
        Format = studio.Transport.Playback is { } running ? Wording.Format(running.Player.Format) : null,
        studio.Transport.Speaker,
        Microphones = Names(studio.Transport.Devices.Where(device => device.Inputs > 0)),
        Speakers = Names(studio.Transport.Devices.Where(device => device.Outputs > 0)),
        Stages = studio.Chain.Stages.Select(stage => new
        {
            stage.Id,
            stage.Setup.Processor,
            Values = studio.Chain.ValuesOf(stage),

            // The stamp tells the page when to fetch a model's picture again.
            Models = stage.Setup.Models.ToDictionary(
                each => each.Key, each => new { each.Value.Name, Stamp = RuntimeHelpers.GetHashCode(each.Value) }),
        }),
        Takes = studio.Takes.Finished.Select(take => new { Name = Path.GetFileName(take.Path), take.Seconds }),
        Exports = studio.Exports.Finished.Select(made => new { made.Name, File = Path.GetFileName(made.Path) }),
        Folder = studio.Folder.Name,
    });

    /// <summary>The declarations that the page makes its controls from.</summary>
    public static byte[] WriteCatalogue() => Serialise(new
    {
        Processors = Catalogue.CreateAll().Where(processor => processor.IsRealTime).Select(processor => new
        {
            processor.Id,
            processor.Description,
            Parameters = processor.Parameters.Select(Describe),
            SideChain = processor.SideChain?.Parameters.Select(each => each.Id),
            Slots = processor.Slots.Select(slot => new
            {
                slot.Id,
                slot.Noun,
                slot.IsRequired,
                Enables = slot.Enables?.Id,
                Overrides = slot.Overrides?.Id,
                Learns = slot.Kind.Learn is not null,
                Examples = Learner.Examples(slot),
            }),
        }),
        Presets = PresetSound.Names,
        Formats = ((string[])["wav", "flac", "aiff", "mp3", "ogg", "opus", "m4a"])
            .Where(format => AudioOutput.ProblemWith($".{format}") is null),
        MostUploadBytes = Upload.MostBytes,
        EnvelopeScope.Columns,
        EnvelopeScope.ColumnsPerSecond,
    });

    public static byte[] Serialise(object? value) =>
        JsonSerializer.SerializeToUtf8Bytes(value, JsonSerializerOptions.Web);

    private static IEnumerable<string> Names(IEnumerable<AudioDevice> devices) =>
        devices.Select(device => device.Name).Distinct();

    private static object Describe(Parameter parameter) => new
    {
        parameter.Id,
        parameter.Name,
        parameter.Description,
        parameter.Unit,
        parameter.Minimum,
        parameter.Maximum,
        parameter.Default,
        parameter.Range,
        parameter.IsLive,
        parameter.IsInteger,
        IsKept = !parameter.IsButton,
        Kind = parameter.IsSwitch ? "switch"
            : parameter.IsChoice ? "choice"
            : parameter.IsButton ? "button"
            : "number",
        Keywords = parameter.Keywords.Select(keyword => new { keyword.Word, keyword.Value }),
    };
}
