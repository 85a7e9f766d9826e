namespace PadRealtime.IO;

/// <summary>
/// Where sound is written: a file or a pipe. Writing may block, so never on the audio thread. Disposing without
/// <see cref="Complete"/> abandons the output.
/// </summary>
public interface IAudioSink : IDisposable
{
    /// <summary>Writes whole interleaved frames.</summary>
    void Write(ReadOnlySpan<float> samples);

    /// <summary>Finishes the output and puts it in place.</summary>
    void Complete()
    {
    }

    void IDisposable.Dispose() => GC.SuppressFinalize(this);
}
