using System.Diagnostics;
using PadRealtime.Chains.Setups;
using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary>
/// The background process behind <c>pad microphone</c>. It keeps the virtual source in place and fed, through unplugged
/// microphones and restarts of the sound server, and answers on its <see cref="ControlSocket"/>.
/// </summary>
internal sealed class MicrophoneService(ControlSocket control, Setup? setup) : IDisposable
{
    public const string Off = "off", Status = "status";

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100), Retry = TimeSpan.FromSeconds(1);

    /// <summary>With no server for this long, the user has logged out.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(1);

    private readonly SourceChoice _choice = new();
    private Setup? _setup = setup;
    private PulseServer? _server;
    private Relay? _relay;
    private string _state = "waiting for settings";
    private bool _isOff;

    public void Run(CancellationToken stop)
    {
        (long lastTry, long lastServed) = (0, Stopwatch.GetTimestamp());
        while (!_isOff && !stop.IsCancellationRequested && Stopwatch.GetElapsedTime(lastServed) < Abandoned)
        {
            control.Answer(Obey, _server is null ? Tick : TimeSpan.Zero);
            bool isRetryDue = _relay is not { HasFailed: false } && Stopwatch.GetElapsedTime(lastTry) > Retry;
            bool hasChanged = _server?.WaitForChange(Tick) == true;
            if (!_isOff && _setup is not null && (hasChanged || isRetryDue))
            {
                TryRefresh(_setup, isSettled: !hasChanged);
                lastTry = Stopwatch.GetTimestamp();
            }

            lastServed = _server is null ? lastServed : Stopwatch.GetTimestamp();
        }

        TurnOff();
    }

    public void Dispose()
    {
        _relay?.Dispose();
        _server?.Dispose();
        (_relay, _server) = (null, null);
    }

    /// <summary>A request is a word, or the text of a set-up to change to.</summary>
    private string Obey(string request)
    {
        if (request == Off)
        {
            TurnOff();
            return "";
        }

        if (request != Status)
        {
            Setup wanted = SetupJson.Read(request);
            if (TryRefresh(wanted, isSettled: true) is { } failure)
            {
                _isOff = _setup is null;
                throw failure;
            }

            _setup = wanted;
        }

        string health = _relay?.Statistics is { } run ? $"\nload {100 * run.MeanLoad:0.0}%, xruns {run.Xruns}" : "";
        return $"on: {VirtualSource.Name} ({VirtualSource.Description}) is {_state}\n{Describe(_setup)}{health}";
    }

    private static string Describe(Setup? setup) => string.Join(" | ", (setup?.Stages ?? []).Select(Describe));

    private static string Describe(StageSetup stage) => string.Join(
        ' ',
        [
            stage.Processor,
            .. stage.Configured()
                .Parameters.Where(each => each.Value != each.Default || each.Id is "keep" or "reduction")
                .Select(each => $"{each.Id}={each.Text}"),
            .. stage.Models.Select(model => $"with the {stage.Slot(model.Key).Noun} {model.Value.Name}"),
        ]);

    private PadException? TryRefresh(Setup wanted, bool isSettled)
    {
        try
        {
            Refresh(wanted, isSettled);
            return null;
        }
        catch (PadException failure)
        {
            _state = $"silent: {failure.Message}";
            Dispose();
            return failure;
        }
    }

    private void Refresh(Setup wanted, bool isSettled)
    {
        if (_server is null)
        {
            _server = new PulseServer();
            _server.Subscribe();
        }

        // The choice comes first, since a new source may become the default.
        PulseSource[] sources = _server.Sources();
        _choice.Pin(wanted.Input.Name);
        PulseSource? source = _choice.Choose(
            sources, _server.DefaultSource(), isStarting: !sources.Any(each => each.Name == VirtualSource.Name));
        VirtualSource.Add(_server);
        if (_relay is not { HasFailed: false } || _relay.Source != source?.Name || _relay.Setup != wanted)
        {
            // A headset's devices go one by one, and miniaudio crashes if one goes while it is listing them. So after
            // a loss the next microphone waits for a retry, which comes when the server has been quiet for a while.
            bool mayOpen = isSettled || sources.Any(each => each.Name == _relay?.Source);
            _relay?.Dispose();
            _relay = null;
            _relay = source is null || !mayOpen ? null : new Relay(source.Name, wanted);
        }

        _state = source is not null
            ? $"{(_relay is null ? "changing" : "listening")} to {source.Name} ({source.Description})"
            : $"silent until {(wanted.Input.Name is { Length: > 0 } name ? name : "a microphone")} is plugged in";
    }

    private void TurnOff()
    {
        _isOff = true;
        Dispose();
        VirtualSource.RemoveIfServed();
    }
}
