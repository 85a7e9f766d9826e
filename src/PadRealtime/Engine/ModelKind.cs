namespace PadRealtime.Engine;

/// <summary>Something learnt, which can be stored.</summary>
public interface IModel
{
    /// <summary>The model as versioned JSON.</summary>
    string ToJson();
}

/// <summary>A kind of model, and the ways to come by one.</summary>
/// <param name="Name">What people call it.</param>
/// <param name="Format">The <c>format</c> field of its documents; null for text that is not JSON.</param>
/// <param name="Parse">Reads a document, or throws a <see cref="FormatException"/> that names the fault.</param>
public sealed record ModelKind(string Name, string? Format, Func<string, object> Parse)
{
    /// <summary>
    /// Learns one with the usual settings; null if none can be. It may report the share that is done, and refuses a
    /// sound with an <see cref="InvalidDataException"/> that says why.
    /// </summary>
    public Func<IRecording, IProgress<double>?, CancellationToken, IModel>? Learn { get; init; }

    /// <summary>The most seconds of sound that <see cref="Learn"/> takes.</summary>
    public double MostSeconds { get; init; } = double.PositiveInfinity;
}
