using System.Runtime.CompilerServices;
using System.Text.Json;
using PadRealtime.Engine;
using PadRealtime.Host.Demo;
using PadRealtime.Host.Studio.Models;
using PadRealtime.Host.Studio.Scopes;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Chains;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Studio.Web;

/// <summary>What the page is told. <c>Page/types.d.ts</c> declares the same shapes.</summary>
internal static class StateJson
{
    public static byte[] Write(Desk desk) => Serialise(new
    {
        Type = "state",
        IsPlaying = desk.Transport.Performance is not null,
        desk.Transport.IsBypassed,
        desk.Takes.IsRecording,
        desk.Rack.CanUndo,
        Input = new { Kind = desk.Transport.Input.Word, desk.Transport.Input.Name },
        File = desk.Transport.File?.Name,
        Format = desk.Transport.Performance is { } running ? Wording.Format(running.Deck.Format) : null,
        desk.Transport.Speaker,
        Microphones = Names(desk.Transport.Devices.Where(device => device.Inputs > 0)),
        Speakers = Names(desk.Transport.Devices.Where(device => device.Outputs > 0)),
        Stages = desk.Rack.Stages.Select(stage => new
        {
            stage.Id,
            stage.Setup.Processor,
            Values = desk.Rack.ValuesOf(stage),

            // The stamp tells the page when to fetch a model's picture again.
            Models = stage.Setup.Materials.ToDictionary(
                each => each.Key.Id, each => new { each.Value.Name, Stamp = RuntimeHelpers.GetHashCode(each.Value) }),
        }),
        Takes = desk.Takes.Finished.Select(take => new { Name = Path.GetFileName(take.Path), take.Seconds }),
        Folder = desk.Folder.Name,
    });

    /// <summary>The declarations that the page makes its controls from.</summary>
    public static byte[] WriteCatalogue() => Serialise(new
    {
        Processors = Catalogue.CreateAll().Where(processor => processor.IsRealTime).Select(processor => new
        {
            processor.Id,
            processor.Description,
            Parameters = processor.Parameters.Select(Describe),
            Slots = Slots.Of(processor.Id).Select(slot => new
            {
                slot.Id,
                slot.Noun,
                slot.IsRequired,
                slot.Enables,
                slot.Overrides,
                Learns = Learners.Learns(slot),
                Examples = Learners.Examples(slot),
            }),
        }),
        Presets = PresetSound.Names,
        MostUploadBytes = Upload.MostBytes,
        EnvelopeScope.Columns,
        EnvelopeScope.ColumnsPerSecond,
    });

    public static byte[] Serialise(object value) =>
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
        IsKept = StageSetup.IsSetting(parameter),
        Kind = parameter.IsSwitch ? "switch"
            : parameter.IsChoice ? "choice"
            : StageSetup.IsSetting(parameter) ? "number"
            : "button",
        Keywords = parameter.Keywords.Select(keyword => new { keyword.Word, keyword.Value }),
    };
}
