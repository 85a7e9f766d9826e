using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Host.Commands.Demo;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio;

/// <summary>What plays into a chain, where its sound goes, and whether it runs. For one thread at a time.</summary>
internal sealed class Transport(ChainEditor editor, TakeRecorder takes, RunOptions options) : IDisposable
{
    /// <summary>A microphone has a choice of its own, at first none, since a speaker could feed back into it.</summary>
    private string? _speaker = "", _speakerBesideMicrophone;

    private volatile Playback? _playback;
    private Timeline? _dropped;
    private bool _isBypassed;

    /// <summary>The run in progress. Any thread may ask.</summary>
    public Playback? Playback => _playback;

    public IReadOnlyList<AudioDevice> Devices { get; private set; } = [];

    public InputChoice Input { get; private set; } = new(InputKind.Preset, PresetSound.Demo);

    /// <summary>The sound that was dropped last.</summary>
    public SoundFile? File => _dropped?.File;

    /// <summary>Null unless that sound is the input.</summary>
    public Timeline? Timeline => Input.Kind == InputKind.File && File?.Name == Input.Name ? _dropped : null;

    /// <summary>A sound for the stages that take a second one. It keeps time with a file.</summary>
    public SoundFile? SideChain { get; private set; }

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

    /// <summary>Takes the file over.</summary>
    public void Choose(SoundFile file) => WhileStopped(() =>
    {
        _dropped?.Dispose();
        (_dropped, Input) = (new Timeline(file), new InputChoice(InputKind.File, file.Name));
    });

    /// <summary>Takes the file over; null for none.</summary>
    public void ChooseSideChain(SoundFile? file)
    {
        SideChain?.Dispose();
        SideChain = file;
        editor.Unmount();
    }

    public Timeline RequireTimeline() => Timeline ?? throw new PadException(Input.Kind == InputKind.File
        ? $"drop {Input.Name} on the page, or choose another input"
        : "only a sound file has a timeline; drop one on the page");

    public void Seek(double seconds)
    {
        RequireTimeline().Seek(seconds);
        GoOnFrom(Timeline!.Cue);
    }

    /// <summary>Repeats a stretch of the file; null for all of it.</summary>
    public void Repeat(Gap? loop)
    {
        RequireTimeline().Repeat(loop);
        GoOnFrom(_playback?.File?.Seconds ?? 0);
    }

    public void ChooseSpeaker(string? name)
    {
        if (name is [_, ..] && !Devices.Any(device => device.Outputs > 0 && device.Name == name))
        {
            throw new PadException($"there is no speaker called '{name}'");
        }

        WhileStopped(() => (Input.Kind == InputKind.Microphone ? ref _speakerBesideMicrophone : ref _speaker) = name);
    }

    /// <summary>Starts the sound if it is stopped. A take that starts with it has the latency removed.</summary>
    /// <param name="records">Whether to begin a take.</param>
    /// <param name="isOnce">Whether the take ends where a file comes round.</param>
    public void Play(bool records = false, bool isOnce = false)
    {
        if (_playback is { } running)
        {
            if (records && !takes.IsRecording)
            {
                takes.Begin(running.Player.Format, lateFrames: 0, isOnce ? running.File?.FramesLeft : null);
            }

            return;
        }

        Speaker? speaker = Speaker is null ? null : IO.Devices.Speaker.Find(Speaker);
        AudioInput input = Open();
        var player = new ChainPlayer(editor.Mount(), input.Format, SideChainFrom(Timeline?.Cue));
        player.Host.IsBypassed = _isBypassed;
        ChainPlayer.Compile();
        if (records)
        {
            long? frames = isOnce ? (input.Source as LoopedRecording)?.FramesLeft : null;
            takes.Begin(input.Format, player.Newest.Latency, frames);
        }

        _playback = new Playback(input, player, speaker, takes, options);
    }

    /// <summary>Fades to the chain's stages, if they have been edited.</summary>
    public void CatchUp()
    {
        if (_playback?.Player is { } player && editor.IsStale)
        {
            player.Replace(editor.Mount(), SideChainFrom(_playback.File?.Seconds));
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
        _dropped?.Dispose();
        SideChain?.Dispose();
    }

    private void GoOnFrom(double seconds)
    {
        _playback?.File?.Move(Timeline!.Repeated, seconds);
        if (SideChain is not null)
        {
            editor.Unmount(); // A side chain is read seconds ahead, so it can move only with a new chain.
        }
    }

    private Func<IAudioSource>? SideChainFrom(double? seconds) =>
        SideChain is { } side ? () => new LoopedRecording(side, Timeline?.Repeated ?? side.Whole, seconds ?? 0) : null;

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
        InputKind.File => new AudioInput(new LoopedRecording(RequireTimeline().File, Timeline!.Repeated, Timeline.Cue)),
        _ => new AudioInput(new PresetSound(Input, PresetSound.UsualFormat)),
    };
}
