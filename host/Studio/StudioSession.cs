using PadRealtime.Chains.Setups;
using PadRealtime.Host.Commands.Demo;
using PadRealtime.Host.Studio.Exports;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.Host.Studio.Web;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Threading;

namespace PadRealtime.Host.Studio;

/// <summary>
/// The one studio that every open page shows. Changes take turns, and each ends by publishing a new
/// <see cref="State"/>, which pages read without waiting.
/// </summary>
internal sealed class StudioSession : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Screen _screen;
    private readonly ConditionalWeakTable<LoadedModel, object?> _saved = [];
    private Playback? _watched;
    private long _savedChanges;
    private volatile byte[] _state = [];
    private volatile Notice? _notice;

    public StudioSession(Folder folder, int blockFrames, Screen screen)
    {
        (Folder, _screen, Exports) = (folder, screen, new ExportShelf(folder));
        Takes = new TakeRecorder(folder, Tell) { Filled = () => Task.Run(Publish) };
        Transport = new Transport(Chain, Takes, new RunOptions { BlockFrames = blockFrames, Notify = Notify });
        try
        {
            Change(Transport.FindDevices);
        }
        catch (PadException failure)
        {
            Notify(failure.Message); // Files and presets can still be seen and recorded.
        }
    }

    public ChainEditor Chain { get; } = new();

    public Transport Transport { get; }

    public TakeRecorder Takes { get; }

    public ExportShelf Exports { get; }

    public Folder Folder { get; }

    /// <summary>As JSON. It is a new array whenever something has changed.</summary>
    public byte[] State => _state;

    public Notice? Notice => _notice;

    private IEnumerable<LoadedModel> Models => Chain.Stages.SelectMany(stage => stage.Setup.Models.Values);

    private Setup Setup => new(Transport.Input, [.. Chain.Stages.Select(stage => stage.Setup)]);

    /// <summary>The only way to change the chain or the transport.</summary>
    public void Change(Action change)
    {
        lock (_gate)
        {
            try
            {
                change();
                Transport.CatchUp();
                CollectionBudget.Renew(isPlaying: Transport.Playback is not null);
            }
            finally
            {
                Watch(Transport.Playback);
                _state = StateJson.Write(this);
            }
        }
    }

    /// <summary>Looks at the chain or the transport between changes.</summary>
    public T Read<T>(Func<T> read)
    {
        lock (_gate)
        {
            Chain.Gather();
            return read();
        }
    }

    public StageSetup Stage(int id) => Read(() => Chain[id]);

    /// <summary>Renders the present set-up into the folder.</summary>
    public ExportAnswer Export(ExportOrder order, Job job)
    {
        using Export export =
            Read(() => new Export(Setup, Transport.Timeline?.File.Hold(), Transport.SideChain?.Hold()));
        try
        {
            return Exports.Make(export, order, job);
        }
        finally
        {
            Publish();
        }
    }

    /// <summary>Any thread but the audio thread may call it, and it never waits.</summary>
    public void Notify(string text)
    {
        _screen.Warn(text);
        _notice = new Notice(text, isWarning: true);
    }

    /// <summary>The same, for news that is no warning.</summary>
    public void Tell(string text)
    {
        _screen.Say(text);
        _notice = new Notice(text, isWarning: false);
    }

    /// <summary>Notes that the user has a model somewhere else, and returns it.</summary>
    public LoadedModel MarkSaved(LoadedModel loaded)
    {
        _saved.AddOrUpdate(loaded, null);
        return loaded;
    }

    /// <summary>Stops the sound, so that no file can turn a microphone on.</summary>
    public void Open(Setup setup) => Change(() =>
    {
        PresetSound.Check(setup.Input);
        Transport.Stop();
        KeepIfUnsaved(hasEdits: false); // Undo brings settings back.
        Transport.Choose(setup.Input);
        Chain.Replace(setup.Stages);
        MarkAllSaved();
    });

    public string Save() => Read(() =>
    {
        string json = SetupJson.Write(Setup);
        MarkAllSaved();
        return json;
    });

    public void Dispose()
    {
        Exports.Dispose();
        lock (_gate)
        {
            Transport.Dispose();
            KeepIfUnsaved(hasEdits: !Chain.Stages.IsEmpty && Chain.History.Changes != _savedChanges);
        }
    }

    /// <summary>Writes the set-up to the folder if it has edits or a model that the user has nowhere else.</summary>
    private void KeepIfUnsaved(bool hasEdits)
    {
        if (hasEdits || !Models.All(loaded => _saved.TryGetValue(loaded, out _)))
        {
            using var file = OutputFile.Create(Folder.NewPath("setup", "json"));
            file.CommitText(Save());
            Tell($"kept the unsaved set-up in {file.Name}");
        }
    }

    private void MarkAllSaved()
    {
        Models.ToList().ForEach(loaded => MarkSaved(loaded));
        _savedChanges = Chain.History.Changes;
    }

    private void Publish() => Change(() => { });

    private void Watch(Playback? playback)
    {
        if (playback != _watched)
        {
            _watched = playback;
            playback?.Ended.ContinueWith(
                ended => Change(() =>
                {
                    if (Transport.Playback == playback)
                    {
                        Notify(ended.Exception?.GetBaseException().Message ?? "the sound has stopped");
                        Transport.Stop();
                    }
                }),
                TaskScheduler.Default);
        }
    }
}
