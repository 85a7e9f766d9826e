namespace PadRealtime.Design.Voices;

/// <summary>A note's kernels, a row to each phase. They go twice round, so that any arc is in one piece.</summary>
/// <param name="Cycles">The kernels in a row.</param>
/// <param name="Phases">Their centres along this axis, as are the next two.</param>
/// <param name="Lags">The amplitude a lag earlier.</param>
/// <param name="Amplitudes">The amplitude at that phase.</param>
internal sealed record KernelRows(int Cycles, float[] Phases, float[] Lags, float[] Amplitudes)
{
    private const int Rows = VoiceModel.Phases;

    /// <summary>Every note weighs the same, however many cycles it has.</summary>
    public float LogWeight { get; } = -MathF.Log(Cycles);

    public static KernelRows Of(VoiceNote note)
    {
        int cycles = note.Cycles.Length;
        IEnumerable<int> kernels = Enumerable.Range(0, 2 * Rows * cycles);
        float[] Delayed(int by) => [.. kernels.Select(i => note.Cycles[i % cycles][((i / cycles) + Rows - by) % Rows])];
        float[] phases = [.. kernels.Select(i => (float)(i / cycles) / Rows)];
        return new(cycles, phases, Delayed((int)(VoiceModel.Lag * Rows)), Delayed(0));
    }
}
