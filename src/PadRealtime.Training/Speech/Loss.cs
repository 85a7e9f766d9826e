using static PadRealtime.Denoising.Speech.SpeechGrid;
using static TorchSharp.torch;

namespace PadRealtime.Training.Speech;

/// <summary>What training lowers.</summary>
internal sealed class Loss
{
    public const float Compression = 0.3f;

    /// <summary>A frame's power, summed over cells, for a voice at unit level.</summary>
    public const float VoicePower = (float)(1e4 / (2 * HertzPerCell));

    public static readonly string[] Names = ["spectrum", "distortion dB", "envelopes", "activity"];

    public static readonly float[] Widths = Make(Cells, cell => CellWidth(cell));

    private const int Thirds = 15, Segment = 24;

    private readonly Tensor _weights = tensor([1f, 0.05f, 6, 0.25f]), _widths = tensor(Widths), _emphasis, _thirds;

    public Loss()
    {
        double[] hertz = CellHertz();
        _emphasis =
            tensor(Make(Cells, cell => cell < FineCells ? 1 : hertz[cell] < 8000 ? 8 : hertz[cell] < 16000 ? 2.5 : 1));
        _emphasis /= _emphasis.sum();
        _thirds =
            tensor(Make(Cells * Thirds, i => Math.Round(3 * Math.Log2(hertz[i / Thirds] / 150)) == i % Thirds ? 1 : 0))
            .view(Cells, Thirds);
    }

    public Tensor Total(Tensor terms) => terms.dot(_weights);

    /// <summary>One value for each of the <see cref="Names"/>.</summary>
    public Tensor Terms(Batch batch, Tensor gainOdds, Tensor voiceOdds)
    {
        Tensor gain = gainOdds.clamp_min(-16).sigmoid(), power = gain.square() * batch.Noisy;

        // Speech that is lost costs a little more than noise that is left.
        Tensor error = ((gain.log() * Compression).exp() * batch.Heard) - batch.Wanted;
        Tensor spectrum = nn.functional.leaky_relu(error, 1.08).square().mean([0, 1]).dot(_emphasis) * 100;

        // In decibels for each row, so that nearly clean rows count as much as very noisy ones.
        Tensor missed = (power.mean([0]) - (2 * (gain * batch.Cross).mean([0])) + batch.Clean.mean([0])).mv(_widths);
        Tensor distortion = 10 * ((missed.relu() / VoicePower) + 3e-4).log10().mean();

        Tensor activity = nn.functional.binary_cross_entropy_with_logits(voiceOdds, batch.IsVoice);
        return stack([spectrum, distortion, Envelopes(power, batch), activity]);
    }

    /// <summary>
    /// How far third-octave envelopes are from following the voice's, over 384 ms. Intelligibility rests on these
    /// (Taal et al., 2011), however weak the band.
    /// </summary>
    private Tensor Envelopes(Tensor power, Batch batch)
    {
        Tensor Shapes(Tensor cells)
        {
            Tensor segments = (cells.matmul(_thirds) + 1e-6).sqrt().unfold(0, Segment, (Batch.Judged - Segment) / 4);
            Tensor centred = segments - segments.mean([3], keepdim: true);
            return centred * (centred.square().sum(3, keepdim: true) + 1e-4).rsqrt();
        }

        Tensor spoken = (batch.IsVoice.unfold(0, Segment, (Batch.Judged - Segment) / 4).mean([2, 3]) - 0.3).relu();
        Tensor unlike = 1 - (Shapes(power) * Shapes(batch.Clean)).sum(3).mean([2]);
        return (unlike * spoken).sum() / (spoken.sum() + 1e-3);
    }
}
