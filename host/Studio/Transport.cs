using PadRealtime.Chains.Setups;
using PadRealtime.Host.Commands.Demo;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio;

/// <summary>What plays into a chain, where its sound goes, and whether it runs. For one thread at a time.</summary>
internal sealed class Transport(ChainEditor editor, TakeRecorder takes, RunOptions options) : IDisposable
{
    /// <summary>A microphone has a choice of its own, at first none, since a speaker could feed back into it.</summary>
    private string? _speaker = "", _speakerBesideMicrophone;

    private volatile Playback? _playback;
    private bool _isBypassed;

    /// <summary>The run in progress. Any thread may ask.</summary>
    public Playback? Playback => _playback;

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
            _playback?.Player.Host.IsBypassed = value;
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
        if (_playback is { } running)
        {
            if (records && !takes.IsRecording)
            {
                takes.Begin(running.Player.Format, lateFrames: 0);
            }

            return;
        }

        Speaker? speaker = Speaker is null ? null : IO.Devices.Speaker.Find(Speaker);
        AudioInput input = Open();
        var player = new ChainPlayer(editor.Mount(), input.Format) { Host = { IsBypassed = _isBypassed } };
        ChainPlayer.Compile();
        if (records)
        {
            takes.Begin(input.Format, player.Newest.Latency);
        }

        _playback = new Playback(input, player, speaker, takes, options);
    }

    /// <summary>Fades to the chain's stages, if they have been edited.</summary>
    public void CatchUp()
    {
        if (_playback?.Player is { } player && editor.IsStale)
        {
            player.Replace(editor.Mount());
        }
    }

    public void Stop()
    {
        _playback?.Dispose();
        _playback = null;
        editor.Unmount();
    }

    public void Dispose()
    {
        Stop();
        File?.Dispose();
    }

    private void WhileStopped(Action change)
    {
        bool wasPlaying = _playback is not null;
        Stop();
        change();
        if (wasPlaying)
        {
            Play();
        }
    }

    private AudioInput Open() => Input.Kind switch
    {
        InputKind.Microphone => new AudioInput(Microphone.Find(Input.Name)),
        InputKind.File => File?.Name == Input.Name
            ? new AudioInput(new LoopedRecording(File))
            : throw new PadException($"drop {Input.Name} on the page, or choose another input"),
        _ => new AudioInput(new PresetSound(Input, PresetSound.UsualFormat)),
    };
}
