using PadRealtime.Host.Streaming;
using PadRealtime.Host.Studio.Models;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO;
using PadRealtime.IO.Chains;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Studio.Web;

/// <summary>What each address does. docs/studio.md lists them, and a released one must keep working.</summary>
internal sealed class Routes(Desk desk)
{
    private Rack Rack => desk.Rack;

    private Transport Transport => desk.Transport;

    /// <param name="exchange">The request, which has been admitted.</param>
    /// <param name="path">The parts of its path after the token.</param>
    public Task Answer(Exchange exchange, string[] path) => (exchange.Context.Request.Method, path) switch
    {
        ("GET", []) => AddSlash(exchange),
        ("GET", [""]) => PageFiles.Send(exchange, "index.html"),
        ("GET", [string file]) => PageFiles.Send(exchange, file),
        (string method, ["api", "stages", string id, .. string[] rest]) when int.TryParse(id, out int stage) =>
            AnswerForStage(exchange, method, stage, rest),
        (string method, ["api", .. string[] rest]) => AnswerForDesk(exchange, method, rest),
        _ => throw Exchange.NotFound(),
    };

    private static Task AddSlash(Exchange exchange)
    {
        exchange.Context.Response.Redirect($"{exchange.Context.Request.Path}/");
        return Task.CompletedTask;
    }

    private Task AnswerForDesk(Exchange exchange, string method, string[] path) => (method, path) switch
    {
        ("GET", ["catalogue"]) => exchange.Send(Exchange.Json, StateJson.WriteCatalogue()),
        ("GET", ["state"]) => exchange.Send(Exchange.Json, desk.State),
        ("GET", ["live"]) => new LiveSocket(desk).Serve(exchange.Context),
        ("GET", ["setup"]) => exchange.Send(Exchange.Json, desk.Save()),
        ("GET", ["statistics"]) => SendStatistics(exchange),
        ("GET", ["takes", string number]) when int.TryParse(number, out int n)
            && desk.Takes.Finished.ElementAtOrDefault(n - 1) is { } take => exchange.SendFile(take.Path, "audio/wav"),
        ("PUT", ["playing"]) => Switch(exchange, on: () => Transport.Play(), off: Transport.Stop),
        ("PUT", ["recording"]) => Switch(exchange, on: () => Transport.Play(records: true), off: desk.Takes.Complete),
        ("PUT", ["bypass"]) => Change(exchange, body => Transport.IsBypassed = Exchange.Parse<bool>(body)),
        ("PUT", ["input", string kind]) => Change(exchange, name => Transport.Choose(InputChoice.Parse(kind, name))),
        ("PUT", ["speaker"]) => Change(exchange, Transport.ChooseSpeaker),
        ("DELETE", ["speaker"]) => Change(exchange, _ => Transport.ChooseSpeaker(null)),
        ("POST", ["devices"]) => Change(exchange, _ => Transport.FindDevices()),
        ("POST", ["stages"]) => Change(exchange, text => Rack.Add(ChainText.Parse(text).Stages.Select(StageSetup.Of))),
        ("POST", ["undo"]) => Change(exchange, _ => Rack.Undo()),
        ("POST", ["files"]) => exchange.Receive(
            upload => Opener.Open(desk, upload, exchange.Query("stage"), exchange.Abandoned)),
        _ => throw Exchange.NotFound(),
    };

    private Task AnswerForStage(Exchange exchange, string method, int id, string[] path) => (method, path) switch
    {
        ("DELETE", []) => Change(exchange, _ => Rack.Remove(id)),
        ("PUT", ["place"]) => Change(exchange, place => Rack.Move(id, Exchange.Parse<int>(place))),
        ("PUT", ["parameters"]) => Change(exchange, settings => Rack.Set(id, settings)),
        (_, ["models", string slot]) => AnswerForSlot(exchange, method, id, Slots.Find(desk.Stage(id).Processor, slot)),
        ("GET", ["drawing"]) => exchange.Send(Drawing.Of(desk.Stage(id))),
        ("PUT", ["drawing"]) => Edit(
            exchange, id, (stage, json) => stage.With(Slots.Excitation, Exchange.Parse<Drawing>(json).For(stage))),
        ("GET", ["map"]) => exchange.Send(LandscapeMap.Of(desk.Stage(id))),
        ("POST", ["points"]) => EditQuietly(exchange, id, LandscapeMap.Keep),
        ("PUT", ["points"]) => Edit(exchange, id, LandscapeMap.Recall),
        ("DELETE", ["points"]) => EditQuietly(exchange, id, LandscapeMap.Forget),
        _ => throw Exchange.NotFound(),
    };

    private Task AnswerForSlot(Exchange exchange, string method, int id, Slot slot)
    {
        return method switch
        {
            "GET" when desk.Stage(id).Materials.TryGetValue(slot, out Material? material) =>
                exchange.Send(Exchange.Text, desk.MarkSaved(material).Text),
            "PUT" when exchange.Query("example") is { } name =>
                Change(exchange, _ => Fill(desk.MarkSaved(Learners.Example(slot, name)))),
            "PUT" => exchange.Receive(upload =>
            {
                Material material = Opener.Fill(desk, slot, upload, exchange.Abandoned);
                desk.Change(() => Fill(material));
            }),
            "DELETE" => Change(exchange, _ => Fill(null)),
            _ => throw Exchange.NotFound(),
        };

        // A recalled point belongs to the landscape that it came from.
        void Fill(Material? material) =>
            Rack.Change(id, stage => stage.With(Slots.Recalled, null).With(slot, material));
    }

    /// <summary>Makes a change that is given the request's text.</summary>
    private async Task Change(Exchange exchange, Action<string> change)
    {
        string body = await exchange.ReadText();
        desk.Change(() => change(body));
    }

    private Task Edit(Exchange exchange, int id, Func<StageSetup, string, StageSetup> edit) =>
        Change(exchange, body => Rack.Change(id, stage => edit(stage, body)));

    private Task EditQuietly(Exchange exchange, int id, Func<StageSetup, string, StageSetup> edit) =>
        Change(exchange, body => Rack.ChangeQuietly(id, stage => edit(stage, body)));

    private Task Switch(Exchange exchange, Action on, Action off) =>
        Change(exchange, body => (Exchange.Parse<bool>(body) ? on : off)());

    private Task SendStatistics(Exchange exchange)
    {
        Performance performance = Transport.Performance ?? throw new PadException("nothing is playing");
        using var json = new MemoryStream();
        StatisticsFile.Write(json, performance.Statistics, performance.Deck.Format, performance.BlockFrames);
        return exchange.Send(Exchange.Json, json.ToArray());
    }
}
