using PadRealtime.Host.Demo;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Studio;

/// <summary>What plays into a rack, where its sound goes, and whether it runs. For one thread at a time.</summary>
internal sealed class Transport(Rack rack, Takes takes, RunOptions options) : IDisposable
{
    /// <summary>A microphone has a choice of its own, at first none, since a speaker could feed back into it.</summary>
    private string? _speaker = "", _speakerBesideMicrophone;

    private volatile Performance? _performance;
    private bool _isBypassed;

    /// <summary>The run in progress. Any thread may ask.</summary>
    public Performance? Performance => _performance;

    public IReadOnlyList<AudioDevice> Devices { get; private set; } = [];

    public InputChoice Input { get; private set; } = new(InputKind.Preset, PresetSound.Demo);

    /// <summary>The sound that was dropped last.</summary>
    public Recording? File { get; private set; }

    /// <summary>The speaker's name: empty for the default, and null for none.</summary>
    public string? Speaker => !Devices.Any(device => device.Outputs > 0) ? null
        : Input.Kind == InputKind.Microphone ? _speakerBesideMicrophone
        : _speaker;

    public bool IsBypassed
    {
        get => _isBypassed;
        set
        {
            _isBypassed = value;
            _performance?.Deck.IsBypassed = value;
        }
    }

    /// <summary>PortAudio looks for new devices only while none is open.</summary>
    public void FindDevices() => WhileStopped(() => Devices = AudioDevices.List());

    public void Choose(InputChoice input)
    {
        PresetSound.Check(input);
        WhileStopped(() => Input = input);
    }

    /// <summary>Takes the recording over.</summary>
    public void Choose(Recording file) => WhileStopped(() =>
    {
        File?.Dispose();
        (File, Input) = (file, new InputChoice(InputKind.File, file.Name));
    });

    public void ChooseSpeaker(string? name)
    {
        if (name is [_, ..] && !Devices.Any(device => device.Outputs > 0 && device.Name == name))
        {
            throw new PadException($"there is no speaker called '{name}'");
        }

        WhileStopped(() => (Input.Kind == InputKind.Microphone ? ref _speakerBesideMicrophone : ref _speaker) = name);
    }

    /// <summary>Starts the sound if it is stopped. A take that starts with it has the latency removed.</summary>
    public void Play(bool records = false)
    {
        if (_performance is { } running)
        {
            if (records && !takes.IsRecording)
            {
                takes.Begin(running.Deck.Format, lateFrames: 0);
            }

            return;
        }

        Speaker? speaker = Speaker is null ? null : IO.Devices.Speaker.Find(Speaker);
        Input input = Open();
        var deck = new Deck(rack.Mount(input.Format, _isBypassed, fadesIn: false)) { IsBypassed = _isBypassed };
        Deck.Compile();
        deck.Prepare(input.Format);
        if (records)
        {
            takes.Begin(input.Format, deck.Rig.Latency);
        }

        _performance = new Performance(input, deck, speaker, takes, options);
    }

    /// <summary>Fades to the rack's stages, if they have been edited.</summary>
    public void CatchUp()
    {
        if (_performance?.Deck is { } deck && rack.IsStale)
        {
            deck.Rig = rack.Mount(deck.Format, _isBypassed, fadesIn: true);
        }
    }

    public void Stop()
    {
        _performance?.Dispose();
        _performance = null;
        rack.Unmount();
    }

    public void Dispose()
    {
        Stop();
        File?.Dispose();
    }

    private void WhileStopped(Action change)
    {
        bool wasPlaying = _performance is not null;
        Stop();
        change();
        if (wasPlaying)
        {
            Play();
        }
    }

    private Input Open() => Input.Kind switch
    {
        InputKind.Microphone => new Input(Microphone.Find(Input.Name)),
        InputKind.File => File?.Name == Input.Name
            ? new Input(new Loop(File))
            : throw new PadException($"drop {Input.Name} on the page, or choose another input"),
        _ => new Input(new PresetSound(Input, PresetSound.UsualFormat)),
    };
}
