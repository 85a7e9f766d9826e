namespace PadRealtime.Plugins.Tests;

/// <summary><c>pad</c> itself, from a microphone to a speaker on private servers that run at 64 frames.</summary>
public sealed class SmallBlockTests : IDisposable
{
    private readonly Sandbox _home = new();

    public void Dispose() => _home.Dispose();

    [Theory]
    [InlineData("portaudio", "PortAudio")]
    [InlineData("miniaudio", "[.][CP][.]")]
    public void SoundPassesThroughJack(string backend, string client)
    {
        (_home.Variables["JACK_DEFAULT_SERVER"], _home.Variables["JACK_NO_START_SERVER"]) = ($"pad-{backend}", "1");
        (_home.Variables["PAD_BACKEND"], _home.Variables["PULSE_SERVER"]) = (backend, $"unix:{_home["none"]}");
        System.Diagnostics.Process server = _home.Start("exec jackd --no-realtime -d dummy -r 48000 -p 64 >log 2>&1");
        _home.WaitUntil("jack_lsp | grep -q system:");
        _home.Start("exec jack_simple_client tone >/dev/null 2>&1");
        _home.Start("pad run mic -o speaker --chain 'gain level=-6' --block 64 2>said");
        _home.WaitUntil("grep -q Capturing said && jack_lsp | grep -q tone:output1");
        _home.WaitUntil($"jack_lsp -c system:playback_1 | grep -q '{client}'");

        _home.Run($"""
            for port in $(jack_lsp -c system:capture | grep '{client}'); do jack_connect tone:output1 $port; done
            jack_rec -f out.wav -d 2 $(jack_lsp -c system:playback_1 | grep '{client}' | head -1)
            ffmpeg -i out.wav -f f32le out.f32
            kill {server.Id}
            """);

        // The tone's peak is 0.2. A busy machine drops sound, so only its loud moments count.
        double[] levels = [.. _home.ReadFloats("out.f32").Chunk(2000).Select(piece => piece.Rms()).Order()];
        Assert.Equal(Decibels(0.2 / Math.Sqrt(2)) - 6, Decibels(levels[^2]), 1.0);
        server.WaitForExit();
    }

    [Theory]
    [InlineData("portaudio")]
    [InlineData("miniaudio")]
    public void PipeWireIsHeard(string backend)
    {
        using var server = new SoundServer(_home, "pipewire");
        _home.Variables["PAD_BACKEND"] = backend;
        _home.WriteFloats("in.f32", White(30 * Rate, seed: 1, rms: 0.1));
        _home.Run("pw-metadata -n settings 0 clock.min-quantum 64; pw-metadata -n settings 0 clock.force-quantum 64");
        _home.Start("exec paplay -d mic_room --raw --format=float32le --channels=1 --rate=48000 in.f32");

        _home.Run("pad run mic -o out.wav --chain track --block 64 --seconds 3; ffmpeg -i out.wav -f f32le out.f32");

        float[] heard = _home.ReadFloats("out.f32");
        Assert.Equal(3 * Rate, heard.Length);
        Assert.Equal(-20, Decibels(heard.Chunk(2000).Max(piece => piece.Rms())), 1.0);
    }

    [Fact]
    public void TheDefaultMicrophoneIsFollowedWhenItChanges()
    {
        using var server = new SoundServer(_home, "pulseaudio");
        _home.Variables["PAD_BACKEND"] = "miniaudio";
        server.Plug("headset");
        _home.Start("pad track mic 2>said");
        const string Listener = "pactl list short source-outputs | grep protocol-native | cut -f2";
        _home.WaitUntil($"[ -n \"$({Listener})\" ]");

        server.MakeDefault("headset");

        string headset = _home.Run("pactl list short sources | grep -w headset | cut -f1").Trim();
        Assert.True(SpinWait.SpinUntil(() => _home.Run(Listener).Trim() == headset, 20_000));
    }
}
