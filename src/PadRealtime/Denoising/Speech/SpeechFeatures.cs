using System.Runtime.InteropServices;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Denoising.Speech.SpeechGrid;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising.Speech;

/// <summary>
/// What the speech prior knows of a frame: <see cref="Inputs"/> for its network, and <see cref="Cues"/> for each cell,
/// which the network weighs. All are ratios, so nothing depends on the level. The trainer runs this same code.
/// </summary>
internal sealed class SpeechFeatures
{
    public const int InputCount = (4 * SpeechGrid.Bands) + PitchComb.Pitches, CueCount = 8;

    /// <summary>
    /// Nothing counts that is 70 dB under the running level, so a missing band looks like a quiet one.
    /// </summary>
    private const float Depth = 1e-7f;

    /// <summary>The level is that of 190 Hz to 3.9 kHz, which every rate has and rumble does not reach.</summary>
    private const int FirstLevelCell = 8, LevelCells = 160;

    private readonly Regridding _toCells, _toBands, _toSurroundings, _toNeighbours;
    private readonly PitchComb _comb = new();
    private readonly float[] _inputs = new float[InputCount], _cues = new float[CueCount * Cells];
    private readonly float[] _noise = new float[Cells], _past = new float[Cells], _scratch = new float[Cells];
    private readonly Frame[] _frames = [new(), new(), new()];
    private readonly int _audibleCells;
    private readonly bool _looksAhead;
    private readonly float _haste;
    private float _level, _usualLevel;
    private long _age;

    /// <param name="layout">The frames.</param>
    /// <param name="bands">The bands in which power and noise will come.</param>
    /// <param name="looksAhead">Whether the frame described is the one before the newest.</param>
    public SpeechFeatures(StftLayout layout, Bands bands, bool looksAhead)
    {
        double[] cells = CellHertz();
        _toCells = new Regridding(bands.Centres(), cells);
        _toBands = new Regridding(cells, BandHertz());
        _toSurroundings = new Regridding(cells, cells, leastReach: 280);
        _toNeighbours = new Regridding(cells, cells, leastReach: 90);
        _audibleCells = Array.FindLastIndex(cells, hertz => hertz <= layout.SampleRate / 2.0) + 1;
        _looksAhead = looksAhead;
        _haste = 1 - ((float)layout.Synthesis.Length / layout.Length);
    }

    public ReadOnlySpan<float> Inputs => _inputs;

    /// <summary>One row of cells after another.</summary>
    public ReadOnlySpan<float> Cues => _cues;

    /// <summary>Frames are numbered from 0 since the last <see cref="Reset"/>.</summary>
    public bool IsOddFrame => _age % 2 == 0;

    /// <summary>Forgets all that has been heard.</summary>
    public void Reset() => _age = 0;

    /// <param name="power">The newest frame's, in bands.</param>
    /// <param name="noise">The noise floor, in bands.</param>
    /// <param name="isWhole">False when part of the frame is digital silence, which says nothing of the level.</param>
    public void Step(ReadOnlySpan<float> power, ReadOnlySpan<Floats> noise, bool isWhole)
    {
        (_frames[0], _frames[1], _frames[2]) = (_frames[1], _frames[2], _frames[0]);
        Frame newest = _frames[2];
        ToCells(power, newest.Power);
        ToCells(MemoryMarshal.Cast<Floats, float>(noise), _noise);
        float motion = FollowLevel(newest.Power, isWhole), least = Depth * MathF.Exp(_level);
        Describe(newest, least);
        if (_age++ == 0)
        {
            Array.Copy(newest.Surroundings, _past, Cells);
            newest.CopyTo(_frames[0]);
            newest.CopyTo(_frames[1]);
        }

        (Frame before, Frame now) = _looksAhead ? (_frames[0], _frames[1]) : (_frames[1], newest);
        FindCues(before, now, newest, least);
        FindInputs(now, newest, least, motion);
    }

    private Span<float> Cue(int index) => _cues.AsSpan(index * Cells, Cells);

    private Span<float> InputRow(int index) => _inputs.AsSpan(index * SpeechGrid.Bands, SpeechGrid.Bands);

    private void ToCells(ReadOnlySpan<float> bands, float[] cells)
    {
        _toCells.Apply(bands, cells);
        cells.AsSpan(_audibleCells).Clear();
    }

    /// <summary>Rises with a syllable and falls over seconds, so that it stays near the loudest talker.</summary>
    /// <returns>How far the log level moved.</returns>
    private float FollowLevel(float[] power, bool isWhole)
    {
        Floats sum = All(NoiseFloor.Least);
        foreach (Floats cells in Vectors(power.AsSpan(FirstLevelCell, LevelCells)))
        {
            sum += cells;
        }

        float heard = MathF.Log(Vector.Sum(sum) / LevelCells), before = _age == 0 ? heard : _level;
        float rate = heard > before ? 0.06f : isWhole ? 0.004f : 0;
        _level = MathF.Max(before + (rate * (heard - before)), heard - 2.3f);

        // The usual level stays within 50 dB, or the first sound after silence would be remembered for a minute.
        _usualLevel = _age == 0 ? _level : Math.Clamp(_usualLevel, _level - 12, _level + 12);
        _usualLevel += (_level > _usualLevel ? 0.01f : 0.001f) * (_level - _usualLevel);
        return _level - before;
    }

    private void Describe(Frame frame, float least)
    {
        Logarithms(frame.Power, least, frame.Log);
        _toSurroundings.Apply(frame.Log, frame.Surroundings);
        _toBands.Apply(frame.Power, frame.BandLog);
        Logarithms(frame.BandLog, least, frame.BandLog);
    }

    private void FindCues(Frame before, Frame now, Frame after, float least)
    {
        _toNeighbours.Apply(now.Log, _scratch);
        Span<Floats> cues = Vectors(_cues.AsSpan()), past = Vectors(_past.AsSpan());
        Span<Floats> scratch = Vectors(_scratch.AsSpan()), noise = Vectors(_noise.AsSpan());
        int row = past.Length;
        for (int i = 0; i < row; i++)
        {
            Floats log = At(now.Log, i), around = At(now.Surroundings, i), contrast = Clamp(log - around, -4, 4);
            Floats lasting =
                At(before.Log, i) - At(before.Surroundings, i) + At(after.Log, i) - At(after.Surroundings, i);
            lasting = Clamp(lasting * 0.5f, -4, 4);
            Floats power = (At(now.Power, i) * 0.5f) + ((At(before.Power, i) + At(after.Power, i)) * 0.25f);
            Floats rise = Log(All(0.3f) + (power / (noise[i] + All(least))));

            cues[i] = contrast * 0.5f;
            cues[row + i] = (lasting - contrast) * 0.7f;
            cues[(2 * row) + i] = Clamp(log - scratch[i], -3, 3) * 0.7f;
            cues[(3 * row) + i] = (Min(rise, All(7)) * 0.5f) - All(0.5f);
            cues[(4 * row) + i] = Clamp(around - past[i], -5, 5) * 0.7f;
            cues[(5 * row) + i] = Clamp(At(after.Surroundings, i) - around, -3, 3);
            cues[(6 * row) + i] = (Max(around - All(_level), All(-16)) * 0.25f) + Floats.One;
            past[i] = MulAdd(around - past[i], All(0.2f), past[i]);
            scratch[i] = (contrast + lasting) * 0.5f;
        }

        _comb.Find(_scratch, _inputs.AsSpan(^PitchComb.Pitches..), Cue(7));
    }

    private void FindInputs(Frame now, Frame after, float least, float motion)
    {
        // How harmonic each band is: how well the contrast, still in the scratch row, agrees with the comb.
        Span<Floats> agreement = Vectors(_scratch.AsSpan()), comb = Vectors(Cue(7));
        for (int i = 0; i < agreement.Length; i++)
        {
            agreement[i] *= (comb[i] * 0.5f) + (agreement[i] * 0.15f);
        }

        _toBands.Apply(_scratch, InputRow(3));
        _toBands.Apply(_noise, InputRow(2));
        Span<Floats> heights = Vectors(InputRow(0)), changes = Vectors(InputRow(1)), rises = Vectors(InputRow(2));
        for (int i = 0; i < heights.Length; i++)
        {
            Floats log = At(now.BandLog, i);
            heights[i] = (Clamp(log - All(_level), -17, 10) * 0.25f) + Floats.One;
            changes[i] = Clamp(At(after.BandLog, i) - log, -4, 4) * 0.7f;
            rises[i] = (Clamp(log - Log(rises[i] + All(least)), -3, 10) * 0.4f) - All(0.5f);
        }

        // The highest bands have no harmonics, so their places carry what holds for the whole frame.
        Span<float> whole = InputRow(3)[^6..];
        whole[0] = _looksAhead ? 0 : 1;
        whole[1] = 2 * _haste;
        whole[2] = MathF.Min(motion * 4, 4);
        whole[3] = (_level - _usualLevel) * 0.4f;
        whole[4] = 2 / (1 + (_age / 30f));
        whole[5] = IsOddFrame ? 1 : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats At(float[] values, int group) => new(values, group * Floats.Count);

    private static void Logarithms(float[] power, float least, float[] logs)
    {
        Span<Floats> from = Vectors(power.AsSpan()), to = Vectors(logs.AsSpan());
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Log(from[i] + All(least));
        }
    }

    private sealed class Frame
    {
        public float[] Power { get; } = new float[Cells];

        public float[] Log { get; } = new float[Cells];

        /// <summary>The mean log power within about 200 Hz of each cell.</summary>
        public float[] Surroundings { get; } = new float[Cells];

        public float[] BandLog { get; } = new float[SpeechGrid.Bands];

        public void CopyTo(Frame other)
        {
            Power.CopyTo(other.Power, 0);
            Log.CopyTo(other.Log, 0);
            Surroundings.CopyTo(other.Surroundings, 0);
            BandLog.CopyTo(other.BandLog, 0);
        }
    }
}
