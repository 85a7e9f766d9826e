using PadRealtime.IO.Files.Tags;
using PadRealtime.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;
using static System.FormattableString;

namespace PadRealtime.IO.Running;

/// <summary>Turns a stream into a <see cref="SeamlessLoop"/>. It holds back the lead and the end.</summary>
internal sealed class LoopJoiner(SeamlessLoop loop)
{
    private readonly float[] _lead = new float[loop.LeadFrames * loop.Format.Channels];
    private readonly float[] _end = new float[loop.LeadFrames * loop.Format.Channels];
    private long _taken;

    /// <summary>As samplers read it from WAV and AIFF, and game engines from other files' tags.</summary>
    public void Mark(Metadata metadata, Container container)
    {
        uint frames = (uint)Math.Min(loop.Frames, uint.MaxValue);
        if (container == Container.Wav)
        {
            // The period in nanoseconds, middle C, and one forward loop whose last frame is inside it.
            byte[] sampler = new byte[60];
            WriteInt32LittleEndian(sampler.AsSpan(8), 1_000_000_000 / loop.Format.SampleRate);
            (sampler[12], sampler[28]) = (60, 1);
            WriteUInt32LittleEndian(sampler.AsSpan(48), frames - 1);
            metadata.Add(new Part(container, "smpl", sampler));
        }
        else if (container == Container.Aiff)
        {
            // Two unnamed markers, and a sustain loop from the first to the second.
            byte[] markers = [0, 2, 0, 1, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0];
            WriteUInt32BigEndian(markers.AsSpan(12), frames);
            metadata.Add(new Part(container, "MARK", markers));
            byte[] instrument = [60, 0, 0, 127, 1, 127, 0, 0, 0, 1, 0, 1, 0, 2, 0, 0, 0, 0, 0, 0];
            metadata.Add(new Part(container, "INST", instrument));
        }
        else
        {
            metadata.AddTag("LOOPSTART", "0");
            metadata.AddTag("LOOPLENGTH", Invariant($"{loop.Frames}"));
        }
    }

    /// <summary>The part of the samples that can be written now.</summary>
    public ReadOnlySpan<float> Pass(ReadOnlySpan<float> samples)
    {
        long endStart = loop.Frames * loop.Format.Channels;
        int lead = (int)Math.Clamp(_lead.Length - _taken, 0, samples.Length);
        int body = (int)Math.Clamp(endStart - _taken, 0, samples.Length);
        int end = (int)Math.Clamp(endStart + _end.Length - _taken, 0, samples.Length);
        samples[..lead].CopyTo(_lead.AsSpan((int)Math.Min(_taken, _lead.Length)));
        samples[body..end].CopyTo(_end.AsSpan((int)Math.Clamp(_taken + body - endStart, 0, _end.Length)));
        _taken += samples.Length;
        return samples[lead..body];
    }

    /// <summary>The last of the file. The fade keeps the power whether or not the two sounds are correlated.</summary>
    public float[] Finish()
    {
        double correlation = Math.Max(-0.9, Lanes.Dot(_lead, _end)
            / (Math.Sqrt(Sums.SumOfSquares(_lead) * Sums.SumOfSquares(_end)) + 1e-30));
        for (int i = 0; i < _end.Length; i++)
        {
            (double rise, double fall) = double.SinCosPi(((i / loop.Format.Channels) + 1.0) / loop.LeadFrames / 2);
            double mixed = ((fall * _end[i]) + (rise * _lead[i])) / Math.Sqrt(1 + (2 * rise * fall * correlation));
            _end[i] = (float)Math.Clamp(mixed, -0.99, 0.99);
        }

        return _end;
    }
}
