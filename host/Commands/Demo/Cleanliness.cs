using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Demo;

/// <summary>Scores the denoised demo against its notes, on the way to any other output.</summary>
internal sealed class Cleanliness(DemoSound sound, IAudioSink? next) : IAudioSink
{
    private double _notes, _rain, _error;
    private int _frames;

    /// <summary>The score in words; null before the first note.</summary>
    public string? Verdict => _notes > 0
        ? $"  denoising: the notes went from {10 * Math.Log10(_notes / _rain):0.0} dB "
            + $"to {10 * Math.Log10(_notes / _error):0.0} dB above everything else"
        : null;

    public void Write(ReadOnlySpan<float> samples)
    {
        for (int i = 0; i < samples.Length; i += sound.Format.Channels, _frames++)
        {
            double notes = sound.Notes[_frames];
            _notes += notes * notes;
            _rain += Math.Pow(sound.Rain[_frames], 2);
            _error += Math.Pow(samples[i] - notes, 2);
        }

        next?.Write(samples);
    }

    public void Complete() => next?.Complete();

    public void Dispose() => next?.Dispose();
}
