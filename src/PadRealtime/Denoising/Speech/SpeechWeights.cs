using PadRealtime.Numerics;

namespace PadRealtime.Denoising.Speech;

/// <summary>The speech network's shape and weights. The trainer writes the file.</summary>
internal sealed class SpeechWeights(Stream file)
{
    public const int Width = 192, JoinWidth = 256;

    /// <summary>A bias for each band, each cue's slope at each knot, the odds of a voice, and padding.</summary>
    public const int VoiceOutput = SpeechGrid.Bands + (SpeechFeatures.CueCount * SpeechGrid.Knots);

    public const int Outputs = VoiceOutput + ByteMatrix.TileRows;

    /// <summary>A cell that has counted for an hour would take another to forget.</summary>
    public const float CellLimit = 40;

    private static readonly Lazy<SpeechWeights> Embedded = new(() =>
    {
        using Stream file = typeof(SpeechWeights).Assembly.GetManifestResourceStream("speech.weights")!;
        return new SpeechWeights(file);
    });

    /// <summary>Read at the first use, and shared by every denoiser.</summary>
    public static SpeechWeights Shipped => Embedded.Value;

    public ByteMatrix Entry { get; } = ByteMatrix.Read(file, Width, SpeechFeatures.InputCount);

    public ByteMatrix First { get; } = ByteMatrix.Read(file, 4 * Width, 2 * Width);

    public ByteMatrix Second { get; } = ByteMatrix.Read(file, 4 * Width, 2 * Width);

    public ByteMatrix Join { get; } = ByteMatrix.Read(file, JoinWidth, 2 * Width);

    public ByteMatrix Exit { get; } = ByteMatrix.Read(file, Outputs, JoinWidth);
}
