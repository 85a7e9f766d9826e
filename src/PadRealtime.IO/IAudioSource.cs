using PadRealtime.Engine;

namespace PadRealtime.IO;

/// <summary>
/// Sound that is pulled: a file, a pipe or a generator. Reading may block, so never on the audio thread.
/// </summary>
public interface IAudioSource : IDisposable
{
    /// <summary>What messages call it.</summary>
    string Name { get; }

    /// <summary>Its rate and channels.</summary>
    StreamFormat Format { get; }

    /// <summary>The encoding that a file written from this source should have.</summary>
    SampleEncoding Encoding { get; }

    /// <summary>The expected length, for progress only; null when unknown.</summary>
    long? Frames { get; }

    /// <summary>Whether the sound has no known end, and cannot be had again.</summary>
    bool IsPipe => false;

    /// <summary>Whether it arrives at its writer's pace, so that no clock need hold it back.</summary>
    bool HasOwnPace => IsPipe;

    /// <summary>
    /// Reads whole interleaved frames and returns their number: maybe fewer than fit, 0 only at the end.
    /// </summary>
    int Read(Span<float> samples);
}
