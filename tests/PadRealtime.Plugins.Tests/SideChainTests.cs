using PadRealtime.Engine;

namespace PadRealtime.Plugins.Tests;

public sealed class SideChainTests
{
    private const string Kind = "envelope_sidechain";

    [Theory]
    [MemberData(nameof(Cases.Formats), MemberType = typeof(Cases))]
    public void AKeyDucksTheSoundAsInTheLibrary(string format)
    {
        (float[] sound, float[] key) = (White(2 * Rate, seed: 2, rms: 0.1), Voice(1, channels: 2));
        Processor library = Plain("envelope").With("amount=20 release=30");
        using var host = new Driver();
        host.Open(format, Kind, channels: 2);
        host.Match(library);
        host.Start();
        host.UseBlocks(isInPlace: true, 1000, 7, 64);
        host.Key(key);
        int read = 0;
        library.SideChain!.Read = room => key.AsSpan((read += room.Length) - room.Length, room.Length).CopyTo(room);

        float[] output = host.Render(sound);

        AssertSame(library.Stream(sound, channels: 2), output);
        Assert.InRange(Decibels(output[28_000..32_000].Rms() / 0.1), -21, -19);
    }

    [Theory]
    [MemberData(nameof(Cases.FormatsWithState), MemberType = typeof(Cases))]
    public void HitsAreNotesInTimeWithTheOutputAtAnyBlockSize(string format)
    {
        float[] noise = White(Rate, seed: 3);
        float[] hits =
            Make(Rate, i => i < 12_000 ? 0 : noise[i] * 0.3 / (i / 12_000) * Math.Exp(-(i % 12_000) / 900.0));
        int[][] Play(params int[] blocks)
        {
            using var host = new Driver();
            host.Open(format, Kind);
            (host["MIDI channel"], host["MIDI note"]) = (10, 38);
            host.Start();
            host.UseBlocks(isInPlace: true, blocks);
            host.Render(hits);
            return host.Midi;
        }

        int[][] midi = Play(512), notes = [.. midi.Where(message => message[1] == 0x99)];

        Assert.Equal(midi, Play(1, 4000, 33));
        Assert.Equal([12_960, 24_960, 36_960], notes.Select(note => note[0]), (a, b) => Math.Abs(a - b) <= 96);
        Assert.All(notes, note => Assert.Equal(38, note[2]));
        Assert.InRange(notes[0][3] - notes[1][3], 9, 16); // 6 dB of 60, in 127 steps.
        Assert.Equal(3, midi.Count(message => message is [_, 0x89, 38, _]));
        Assert.InRange(midi.Where(message => message is [_, 0xB9, 14, _]).Max(message => message[3]), 100, 108);
    }
}
