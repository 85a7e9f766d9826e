using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Repair;

/// <summary>
/// Fills damage from the sound on both sides. A bank is fitted to the sound nearby, on a clock that follows its pitch,
/// which suits speech; another is fitted to a long window, which resolves the partials of music. Their posterior means
/// are blended in favour of the surer.
/// </summary>
internal sealed class GapFiller
{
    /// <summary>How far to either side the sound is read.</summary>
    public const double ReachMilliseconds = 140;

    // Each window's reach, and the longest lag whose correlation its spectrum keeps.
    private const double NearMilliseconds = 50, NearOrderMilliseconds = 16, FarOrderMilliseconds = 50;

    /// <summary>Shorter runs are filled by the near bank alone, on the real clock.</summary>
    private const double ShortMilliseconds = 1;

    private const double BandwidthHertz = 0.05;

    private readonly StreamFormat _format;
    private readonly int _reach;
    private readonly RingFft _fft;
    private readonly DenseBank _bank;
    private readonly GapSolver _solver;
    private readonly AlignedArray<double> _straight;
    private readonly double[] _sound, _nearFill;
    private readonly Damage[] _straightMarks;

    /// <param name="format">Gives the sample rate.</param>
    /// <param name="longestSpan">The most samples that one call fills.</param>
    public GapFiller(StreamFormat format, int longestSpan)
    {
        (_format, _reach) = (format, format.FramesIn(ReachMilliseconds));
        int size = RingFft.SizeFor(longestSpan + (2 * _reach) + format.FramesIn(FarOrderMilliseconds));
        _fft = new RingFft(size);
        _bank = new DenseBank(_fft, size, decay: Math.Exp(-Math.PI * BandwidthHertz / format.SampleRate));
        _solver = new GapSolver(_bank, size);
        (_sound, _straight, _nearFill) = (new double[size], new(size), new double[longestSpan]);
        _straightMarks = new Damage[size];
        Sinc.Prepare();
    }

    /// <summary>
    /// Replaces the marked samples of a window, but for those within the reach of its ends, which are only treated as
    /// unknown. Marked samples must hold zero or, if clipped, their level.
    /// </summary>
    public void Fill(Span<float> samples, ReadOnlySpan<Damage> marks)
    {
        Span<double> sound = Spans.Widen(samples, _sound);
        int start = _reach, end = samples.Length - _reach, longest = LongestRun(marks[start..end]);
        int nearReach = _format.FramesIn(NearMilliseconds) + (longest / 2);
        int nearOrder = _format.FramesIn(NearOrderMilliseconds) + (longest / 5);
        Range near = (start - nearReach)..(end + nearReach);
        if (!samples[near].ContainsAnyExcept(0))
        {
            return;
        }

        bool isShort = longest < _format.FramesIn(ShortMilliseconds) || marks[start..end].Contains(Damage.Clipped);
        for (int round = 0; round < (isShort ? 4 : 2); round++)
        {
            Refine(sound[near], marks[near], nearOrder, rounds: 1);
            KeepBeyondClipLevel(sound[near], samples[near], marks[near]);
        }

        if (!isShort)
        {
            FillOnGlide(sound, marks, near, nearOrder);
            double nearDoubt = _solver.Doubt(longest);
            sound[start..end].CopyTo(_nearFill);
            Refine(sound, marks, _format.FramesIn(FarOrderMilliseconds), rounds: 2);
            double nearShare = 1 / (1 + Math.Pow(nearDoubt / _solver.Doubt(longest), 3));
            for (int i = start; i < end; i++)
            {
                sound[i] = double.Lerp(sound[i], _nearFill[i - start], nearShare);
            }
        }

        for (int i = start; i < end; i++)
        {
            if (marks[i] != Damage.None && Processor.IsSound((float)sound[i]))
            {
                samples[i] = (float)sound[i];
            }
        }
    }

    private static int LongestRun(ReadOnlySpan<Damage> marks)
    {
        int longest = 0, run = 0;
        foreach (Damage mark in marks)
        {
            run = mark == Damage.None ? 0 : run + 1;
            longest = Math.Max(longest, run);
        }

        return longest;
    }

    private static void KeepBeyondClipLevel(Span<double> sound, ReadOnlySpan<float> levels, ReadOnlySpan<Damage> marks)
    {
        for (int i = 0; i < sound.Length; i++)
        {
            if (marks[i] == Damage.Clipped)
            {
                sound[i] = levels[i] > 0 ? Math.Max(sound[i], levels[i]) : Math.Min(sound[i], levels[i]);
            }
        }
    }

    /// <summary>Fits the bank to the window as it is filled so far, and fills it again, by turns.</summary>
    private void Refine(Span<double> window, ReadOnlySpan<Damage> marks, int order, int rounds)
    {
        for (int round = 0; round < rounds && _bank.TryFit(window, order); round++)
        {
            _solver.Solve(window, marks);
        }
    }

    private void FillOnGlide(Span<double> sound, ReadOnlySpan<Damage> marks, Range near, int order)
    {
        int start = _reach, end = sound.Length - _reach;
        Span<double> straight = _straight.Span;
        Glide glide = Glide.Find(sound, start, end, near, _format.SampleRate, _fft, straight);
        glide.Straighten(sound, near.Start.Value, straight[near]);
        for (int i = near.Start.Value; i < near.End.Value; i++)
        {
            _straightMarks[i] = marks[(int)Math.Round(glide.ToReal(i))];
        }

        Refine(straight[near], _straightMarks.AsSpan(near), order, rounds: 3);
        for (int i = start; i < end; i++)
        {
            sound[i] = marks[i] == Damage.None ? sound[i] : Sinc.At(straight, glide.FromReal(i));
        }
    }
}
