namespace PadRealtime.Engine;

/// <summary>A processor that learns from its input. What it has learnt can be kept, and given to another.</summary>
internal interface ILearner
{
    /// <summary>Whether <see cref="Work"/> has something to do. Any thread may ask.</summary>
    bool HasWork => false;

    /// <summary>Does the learning that is too slow for the audio thread. One thread at a time.</summary>
    void Work()
    {
        // Most learning is done as the sound passes.
    }

    /// <summary>
    /// What has been learnt, as a versioned JSON object; null for nothing. It may run beside the audio thread, but not
    /// beside <see cref="Work"/>.
    /// </summary>
    string? Save();

    /// <summary>Takes what <see cref="Save"/> gave, at any rate and channel count. Call it before Prepare.</summary>
    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    void Restore(string json);
}
