using System.Runtime.CompilerServices;
using PadRealtime.Host.Demo;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.Host.Studio.Web;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Studio;

/// <summary>
/// The one studio that every open page shows. Changes take turns, and each ends by publishing a new
/// <see cref="State"/>, which pages read without waiting.
/// </summary>
internal sealed class Desk : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Screen _screen;
    private readonly ConditionalWeakTable<Material, object?> _saved = [];
    private Performance? _watched;
    private volatile byte[] _state = [];
    private volatile Notice? _notice;

    public Desk(Folder folder, int blockFrames, Screen screen)
    {
        (Folder, _screen, Takes) = (folder, screen, new Takes(folder, Tell));
        Transport = new Transport(Rack, Takes, new RunOptions { BlockFrames = blockFrames, Notify = Notify });
        try
        {
            Change(Transport.FindDevices);
        }
        catch (PadException failure)
        {
            Notify(failure.Message); // Files and presets can still be seen and recorded.
        }
    }

    public Rack Rack { get; } = new();

    public Transport Transport { get; }

    public Takes Takes { get; }

    public Folder Folder { get; }

    /// <summary>As JSON. It is a new array whenever something has changed.</summary>
    public byte[] State => _state;

    public Notice? Notice => _notice;

    private IEnumerable<Material> Materials => Rack.Stages.SelectMany(stage => stage.Setup.Materials.Values);

    /// <summary>The only way to change the rack or the transport.</summary>
    public void Change(Action change)
    {
        lock (_gate)
        {
            try
            {
                change();
                Transport.CatchUp();
            }
            finally
            {
                Watch(Transport.Performance);
                _state = StateJson.Write(this);
            }
        }
    }

    public StageSetup Stage(int id)
    {
        lock (_gate)
        {
            Rack.Gather();
            return Rack[id];
        }
    }

    /// <summary>Any thread but the audio thread may call it, and it never waits.</summary>
    public void Notify(string text)
    {
        _screen.Warn(text);
        _notice = new Notice(text, isWarning: true);
    }

    /// <summary>Notes that the user has a model somewhere else, and returns it.</summary>
    public Material MarkSaved(Material material)
    {
        _saved.AddOrUpdate(material, null);
        return material;
    }

    /// <summary>Stops the sound, so that no file can turn a microphone on.</summary>
    public void Open(Setup setup) => Change(() =>
    {
        PresetSound.Check(setup.Input);
        Transport.Stop();
        KeepIfUnsaved();
        Transport.Choose(setup.Input);
        Rack.Replace(setup.Stages);
        MarkAllSaved();
    });

    public string Save()
    {
        lock (_gate)
        {
            Rack.Gather();
            string json = SetupJson.Write(new Setup(Transport.Input, [.. Rack.Stages.Select(stage => stage.Setup)]));
            MarkAllSaved();
            return json;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            Transport.Dispose();
            KeepIfUnsaved();
        }
    }

    /// <summary>Writes the set-up to the folder if it has a model that the user has nowhere else.</summary>
    private void KeepIfUnsaved()
    {
        if (!Materials.All(material => _saved.TryGetValue(material, out _)))
        {
            using var file = OutputFile.Create(Folder.NewPath("setup", "json"));
            file.CommitText(Save());
            Tell($"kept the unsaved set-up in {file.Name}");
        }
    }

    private void MarkAllSaved() => Materials.ToList().ForEach(material => MarkSaved(material));

    private void Tell(string text)
    {
        _screen.Say(text);
        _notice = new Notice(text, isWarning: false);
    }

    private void Watch(Performance? performance)
    {
        if (performance != _watched)
        {
            _watched = performance;
            performance?.Ended.ContinueWith(
                ended => Change(() =>
                {
                    if (Transport.Performance == performance)
                    {
                        Notify(ended.Exception?.GetBaseException().Message ?? "the sound has stopped");
                        Transport.Stop();
                    }
                }),
                TaskScheduler.Default);
        }
    }
}
