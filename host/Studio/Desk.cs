using System.Diagnostics;
using PadRealtime.Host.Demo;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.Host.Studio.Web;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Studio;

/// <summary>Something that happened by itself, such as a lost microphone. Each is a new object.</summary>
internal sealed class Notice(string text)
{
    private readonly long _madeAt = Stopwatch.GetTimestamp();

    public string Text => text;

    /// <summary>Whether a page that opens now need not be told.</summary>
    public bool IsOld => Stopwatch.GetElapsedTime(_madeAt) > TimeSpan.FromSeconds(20);
}

/// <summary>
/// The one studio that every open page shows. Changes take turns, and each ends by publishing a new
/// <see cref="State"/>, which pages read without waiting.
/// </summary>
internal sealed class Desk : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Screen _screen;
    private HashSet<Material> _saved = [];
    private Performance? _watched;
    private volatile byte[] _state = [];
    private volatile Notice? _notice;

    public Desk(Folder folder, int blockFrames, Screen screen)
    {
        (Folder, _screen, Takes) = (folder, screen, new Takes(folder, screen.Say));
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
        _notice = new Notice(text);
    }

    /// <summary>Opening a file never turns a microphone on: it stops the sound, and waits for Play.</summary>
    public void Open(Setup setup) => Change(() =>
    {
        PresetSound.Check(setup.Input);
        Transport.Stop();
        Transport.Choose(setup.Input);
        Rack.Replace(setup.Stages);
        _saved = [.. Materials];
    });

    public string Save()
    {
        lock (_gate)
        {
            Rack.Gather();
            string json = SetupJson.Write(new Setup(Transport.Input, [.. Rack.Stages.Select(stage => stage.Setup)]));
            _saved = [.. Materials];
            return json;
        }
    }

    /// <summary>Stops the sound, and keeps the set-up if it has a model that was never saved.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            Transport.Dispose();
            if (!_saved.IsSupersetOf(Materials))
            {
                using var file = OutputFile.Create(Folder.NewPath("setup", "json"));
                file.CommitText(Save());
                _screen.Say($"kept the unsaved set-up in {file.Name}");
            }
        }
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
