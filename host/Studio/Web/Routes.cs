using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Studio.Exports;
using PadRealtime.Host.Studio.Models;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO;

namespace PadRealtime.Host.Studio.Web;

/// <summary>What each address does. docs/studio.md lists them, and a released one must keep working.</summary>
internal sealed class Routes(StudioSession studio)
{
    private ChainEditor Chain => studio.Chain;

    private Transport Transport => studio.Transport;

    /// <param name="exchange">The request, which has been admitted.</param>
    /// <param name="path">The parts of its path after the token.</param>
    public Task Answer(Exchange exchange, string[] path) => (exchange.Context.Request.Method, path) switch
    {
        ("GET", []) => AddSlash(exchange),
        ("GET", [""]) => PageFiles.Send(exchange, "index.html"),
        ("GET", [string file]) => PageFiles.Send(exchange, file),
        (string method, ["api", "stages", string id, .. string[] rest]) when int.TryParse(id, out int stage) =>
            AnswerForStage(exchange, method, stage, rest),
        (string method, ["api", "timeline", .. string[] rest]) => AnswerForTimeline(exchange, method, rest),
        (string method, ["api", .. string[] rest]) => AnswerForStudio(exchange, method, rest),
        _ => throw Exchange.NotFound(),
    };

    private static Task AddSlash(Exchange exchange)
    {
        exchange.Context.Response.Redirect($"{exchange.Context.Request.Path}/");
        return Task.CompletedTask;
    }

    private Task AnswerForStudio(Exchange exchange, string method, string[] path) => (method, path) switch
    {
        ("GET", ["catalogue"]) => exchange.Send(Exchange.Json, StateJson.WriteCatalogue()),
        ("GET", ["state"]) => exchange.Send(Exchange.Json, studio.State),
        ("GET", ["live"]) => new LiveSocket(studio).Serve(exchange.Context),
        ("GET", ["setup"]) => exchange.Send(Exchange.Json, studio.Save()),
        ("GET", ["statistics"]) => SendStatistics(exchange),
        ("GET", ["takes", string number]) when int.TryParse(number, out int n)
            && studio.Takes.Finished.ElementAtOrDefault(n - 1) is { } take => exchange.SendFile(take.Path, "audio/wav"),
        ("GET", ["exports", string number]) when int.TryParse(number, out int n)
            && studio.Exports.Finished.ElementAtOrDefault(n - 1) is { } made =>
            exchange.SendFile(made.Path, "application/octet-stream"),
        ("POST", ["exports"]) => Export(exchange),
        ("GET", ["jobs", string job]) => exchange.Send(Exchange.Progress(job)),
        ("PUT", ["playing"]) => Switch(exchange, on: () => Transport.Play(), off: Transport.Stop),
        ("PUT", ["recording"]) => Switch(
            exchange, on: () => Transport.Play(records: true, exchange.Flag("once")), off: studio.Takes.Complete),
        ("PUT", ["bypass"]) => Change(exchange, body => Transport.IsBypassed = Exchange.Parse<bool>(body)),
        ("PUT", ["input", string kind]) => Change(exchange, name => Transport.Choose(InputChoice.Parse(kind, name))),
        ("PUT", ["speaker"]) => Change(exchange, Transport.ChooseSpeaker),
        ("DELETE", ["speaker"]) => Change(exchange, _ => Transport.ChooseSpeaker(null)),
        ("POST", ["devices"]) => Change(exchange, _ => Transport.FindDevices()),
        ("POST", ["stages"]) => Change(exchange, text => Chain.Add(ChainText.Parse(text).Stages.Select(StageSetup.Of))),
        ("DELETE", ["stages"]) => Change(exchange, _ => Chain.Replace([])),
        ("POST", ["undo"]) => Change(exchange, _ => Chain.Undo()),
        ("POST", ["redo"]) => Change(exchange, _ => Chain.Redo()),
        ("POST", ["files"]) => exchange.Receive(
            (upload, job) => FileOpener.Open(studio, upload, exchange.Query("stage"), exchange.Flag("grains"), job)),
        ("PUT", ["side-chain"]) => exchange.Receive((upload, job) =>
        {
            SoundFile sound = upload.Keep(studio.Notify, job);
            studio.Change(() => Transport.ChooseSideChain(sound));
        }),
        ("DELETE", ["side-chain"]) => Change(exchange, _ => Transport.ChooseSideChain(null)),
        _ => throw Exchange.NotFound(),
    };

    private Task AnswerForTimeline(Exchange exchange, string method, string[] path) => (method, path) switch
    {
        ("GET", ["waveform"]) => exchange.Send(studio.Read(() => Transport.Timeline?.File.Waveform)),
        ("PUT", ["position"]) => Change(exchange, seconds => Transport.Seek(Exchange.Parse<double>(seconds))),
        ("PUT", ["loop"]) => Change(exchange, stretch => Transport.Repeat(Gap.Parse(stretch))),
        ("DELETE", ["loop"]) => Change(exchange, _ => Transport.Repeat(null)),
        ("POST", ["models", string processor]) => LearnSelection(exchange, processor),
        _ => throw Exchange.NotFound(),
    };

    private Task AnswerForStage(Exchange exchange, string method, int id, string[] path) => (method, path) switch
    {
        ("DELETE", []) => Change(exchange, _ => Chain.Remove(id)),
        ("PUT", ["place"]) => Change(exchange, place => Chain.Move(id, Exchange.Parse<int>(place))),
        ("PUT", ["parameters"]) => Change(exchange, settings => Chain.Set(id, settings, exchange.Query("gesture"))),
        (_, ["models", string slot]) => AnswerForSlot(exchange, method, id, studio.Stage(id).Slot(slot)),
        ("GET", ["drawing"]) => exchange.Send(Drawing.Of(studio.Stage(id))),
        ("PUT", ["drawing"]) => Edit(exchange, id, (stage, json) => Exchange.Parse<Drawing>(json).ApplyTo(stage)),
        ("GET", ["map"]) => exchange.Send(LandscapeMap.Of(studio.Stage(id))),
        ("POST", ["points"]) => EditQuietly(exchange, id, LandscapeMap.Keep),
        ("PUT", ["points"]) => Edit(exchange, id, LandscapeMap.Recall),
        ("DELETE", ["points"]) => EditQuietly(exchange, id, LandscapeMap.Forget),
        _ => throw Exchange.NotFound(),
    };

    private Task AnswerForSlot(Exchange exchange, string method, int id, ModelSlot slot)
    {
        return method switch
        {
            "GET" when studio.Stage(id).Models.TryGetValue(slot.Id, out LoadedModel? loaded) =>
                exchange.Send(Exchange.Text, studio.MarkSaved(loaded).Text),
            "PUT" when exchange.Query("example") is { } name =>
                Change(exchange, _ => Fill(studio.MarkSaved(Learner.Example(slot, name)))),
            "PUT" => exchange.Receive((upload, job) =>
            {
                var learner =
                    new Learner(studio, slot, job) { HasGrains = exchange.Flag("grains"), Stage = studio.Stage(id) };
                LoadedModel loaded = learner.From(upload);
                studio.Change(() => Fill(loaded));
            }),
            "DELETE" => Change(exchange, _ => Fill(null)),
            _ => throw Exchange.NotFound(),
        };

        void Fill(LoadedModel? loaded) =>
            Chain.Change(id, stage => stage.With(LandscapeMap.Recalled, null).With(slot.Id, loaded));
    }

    /// <summary>Makes a change that is given the request's text.</summary>
    private async Task Change(Exchange exchange, Action<string> change)
    {
        string body = await exchange.ReadText();
        studio.Change(() => change(body));
    }

    private Task Edit(Exchange exchange, int id, Func<StageSetup, string, StageSetup> edit) =>
        Change(exchange, body => Chain.Change(id, stage => edit(stage, body)));

    private Task EditQuietly(Exchange exchange, int id, Func<StageSetup, string, StageSetup> edit) =>
        Change(exchange, body => Chain.ChangeQuietly(id, stage => edit(stage, body)));

    private Task Switch(Exchange exchange, Action on, Action off) =>
        Change(exchange, body => (Exchange.Parse<bool>(body) ? on : off)());

    private async Task LearnSelection(Exchange exchange, string processor)
    {
        var stretch = Gap.Parse(await exchange.ReadText());
        await exchange.Work(job => Selection.Learn(studio, stretch, processor, exchange.Flag("grains"), job));
    }

    private async Task Export(Exchange exchange)
    {
        exchange.AllowBody(2L * Automation.MostCharacters);
        ExportOrder order = Exchange.Parse<ExportOrder>(await exchange.ReadText());
        ExportAnswer? answer = null;
        await exchange.Work(job => answer = studio.Export(order, job));
        await exchange.Send(answer);
    }

    private Task SendStatistics(Exchange exchange)
    {
        Playback playback = Transport.Playback ?? throw new PadException("nothing is playing");
        return exchange.Send(
            Exchange.Json, StatisticsFile.Write(playback.Statistics, playback.Player.Format, playback.BlockFrames));
    }
}
