using System.Numerics;
using System.Runtime.InteropServices;
using PadRealtime.Denoising.Speech;
using static PadRealtime.Denoising.Speech.SpeechGrid;
using static PadRealtime.Numerics.Lanes;
using static TorchSharp.torch;

namespace PadRealtime.Training.Speech;

/// <summary>
/// A second from each of many <see cref="Listener"/>s, as tensors by frame and then by row. Neighbouring frames are so
/// alike that only every other one is judged, and all but the <see cref="Inputs"/> are of those.
/// </summary>
internal sealed class Batch(bool judgesOddFrames)
{
    public const int Rows = 32, Frames = 128, Judged = Frames / 2;

    /// <summary>How much of the error is of the complex spectrum, which lowers the gain where phase is lost.</summary>
    private const float PhaseShare = 0.3f;

    public bool JudgesOddFrames => judgesOddFrames;

    public Tensor Inputs { get; } = Make(Frames, SpeechFeatures.InputCount);

    public Tensor Cues { get; } = Make(Judged, SpeechFeatures.CueCount, Cells);

    /// <summary>The mixture's power, and its product with the voice.</summary>
    public Tensor Noisy { get; } = Make(Judged, Cells);

    public Tensor Cross { get; } = Make(Judged, Cells);

    public Tensor Clean { get; } = Make(Judged, Cells);

    /// <summary>The mixture's compressed magnitude, and what it should become.</summary>
    public Tensor Heard { get; } = Make(Judged, Cells);

    public Tensor Wanted { get; } = Make(Judged, Cells);

    public Tensor IsVoice { get; } = Make(Judged, 1);

    /// <summary>0 for the rows whose listener is new, and otherwise 1.</summary>
    public Tensor Continues { get; } = Make(1, 1);

    public void Fill(int row, Listener listener, bool continues)
    {
        Values(Continues)[row] = continues ? 1 : 0;
        Span<float> inputs = Values(Inputs), cues = Values(Cues), noisy = Values(Noisy), cross = Values(Cross);
        Span<float> clean = Values(Clean), heard = Values(Heard), wanted = Values(Wanted), isVoice = Values(IsVoice);
        for (int frame = 0; frame < Frames; frame++)
        {
            bool isJudged = int.IsOddInteger(frame) == judgesOddFrames;
            listener.Step(isJudged);
            listener.Features.Inputs.CopyTo(inputs[(((frame * Rows) + row) * SpeechFeatures.InputCount)..]);
            if (isJudged)
            {
                int at = (frame / 2 * Rows) + row, cell = at * Cells;
                listener.Features.Cues.CopyTo(cues[(cell * SpeechFeatures.CueCount)..]);
                listener.Noisy.CopyTo(noisy[cell..]);
                listener.Cross.CopyTo(cross[cell..]);
                listener.Clean.CopyTo(clean[cell..]);
                isVoice[at] = listener.IsVoice ? 1 : 0;
                Compress(listener, Vectors(heard.Slice(cell, Cells)), Vectors(wanted.Slice(cell, Cells)));
            }
        }
    }

    private static Tensor Make(int frames, params long[] shape) =>
        zeros([frames, Rows, .. shape]).DetachFromDisposeScope();

    private static Span<float> Values(Tensor tensor) => MemoryMarshal.Cast<byte, float>(tensor.bytes);

    /// <summary>
    /// With a real gain, the errors of magnitude and of the complex spectrum sum to one squared error.
    /// </summary>
    private static void Compress(Listener listener, Span<Floats> heard, Span<Floats> wanted)
    {
        for (int i = 0, k = 0; i < heard.Length; i++, k += Floats.Count)
        {
            Floats noisy = new Floats(listener.Noisy, k) + All(1e-14f);
            Floats clean = new Floats(listener.Clean, k) + All(1e-14f);
            Floats cosine = Clamp(new Floats(listener.Cross, k) / Vector.SquareRoot(noisy * clean), -1, 1);
            heard[i] = Exp(Log(noisy) * (Loss.Compression / 2));
            wanted[i] = Exp(Log(clean) * (Loss.Compression / 2)) * (All(1 - PhaseShare) + (cosine * PhaseShare));
        }
    }
}

/// <summary>The listeners that fill batches, each replaced by a new one after some seconds or minutes.</summary>
internal sealed class Audience(Sounds sounds, NoiseStock noises, int seed)
{
    private readonly Random _random = new(seed);
    private readonly Listener?[] _listeners = new Listener?[Batch.Rows];

    public Batch Fill(Batch batch)
    {
        for (int row = 0; row < Batch.Rows; row++)
        {
            Listener? listener = _random.Next(row % 4 == 0 ? 60 : 9) == 0 ? null : _listeners[row];
            _listeners[row] = listener ?? new Listener(sounds, noises, _random.Next());
            batch.Fill(row, _listeners[row]!, continues: listener is not null);
        }

        return batch;
    }
}
