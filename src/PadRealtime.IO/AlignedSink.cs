namespace PadRealtime.IO;

/// <summary>Drops a processor's latency from the start of its output, which then lines up with the input.</summary>
internal sealed class AlignedSink(IAudioSink sink, int latencySamples) : IAudioSink
{
    private int _toDrop = latencySamples;

    public void Write(ReadOnlySpan<float> samples)
    {
        int dropped = Math.Min(_toDrop, samples.Length);
        _toDrop -= dropped;
        if (dropped < samples.Length)
        {
            sink.Write(samples[dropped..]);
        }
    }

    public void Complete() => sink.Complete();

    public void Dispose() => sink.Dispose();
}
