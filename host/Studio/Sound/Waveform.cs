using PadRealtime.Engine;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>A whole recording in even columns, with the least and the greatest sample of any channel in each.</summary>
internal sealed record Waveform(float[] Least, float[] Most)
{
    private const int MostColumns = 2048;

    public static Waveform Of(IRecording recording)
    {
        int columns = (int)Math.Min(MostColumns, recording.Frames), channels = recording.Format.Channels;
        var waveform = new Waveform(new float[columns], new float[columns]);
        float[] buffer = new float[((recording.Frames / columns) + 1) * channels];
        for (int column = 0; column < columns; column++)
        {
            (long start, long end) = (recording.Frames * column / columns, recording.Frames * (column + 1) / columns);
            Span<float> samples = buffer.AsSpan(0, (int)(end - start) * channels);
            recording.Read(start, samples);
            (float least, float most) = (0, 0);
            foreach (float sample in samples)
            {
                if (Processor.IsSound(sample))
                {
                    (least, most) = (sample < least ? sample : least, sample > most ? sample : most);
                }
            }

            (waveform.Least[column], waveform.Most[column]) = (least, most);
        }

        return waveform;
    }
}
