using PadRealtime.Engine;
using PadRealtime.IO.Files;
using PadRealtime.IO.Files.Tags;

namespace PadRealtime.IO;

/// <summary>
/// Sound that is pulled: a file, a pipe or a generator. Reading may block, so never on the audio thread.
/// </summary>
internal interface IAudioSource : IDisposable
{
    /// <summary>What messages call it.</summary>
    string Name { get; }

    StreamFormat Format { get; }

    /// <summary>The encoding that a file written from this source should have.</summary>
    SampleEncoding Encoding { get; }

    /// <summary>The expected length, for progress only; null when unknown.</summary>
    long? Frames { get; }

    /// <summary>Whether the sound has no known end, and cannot be had again.</summary>
    bool IsPipe => false;

    /// <summary>Whether it arrives at its writer's pace, so that no clock need hold it back.</summary>
    bool HasOwnPace => IsPipe;

    /// <summary>All else that a file or a pipe holds; null for sound that is made here.</summary>
    Metadata? Metadata => null;

    /// <summary>Whether some of it has proved to be missing.</summary>
    bool IsDamaged => false;

    /// <summary>The stored samples, when floats cannot hold them.</summary>
    WideSamples? Wide => null;

    /// <summary>
    /// Reads whole interleaved frames and returns their number: maybe fewer than fit, 0 only at the end.
    /// </summary>
    int Read(Span<float> samples);
}
