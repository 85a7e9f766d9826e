using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// One channel's endless envelopes, each with a mean square of about 1. Gaussian modulators alone would sound the same
/// backwards, so they act as a force: it lifts an envelope at once, which then can fall no faster than its release.
/// Impulses, which are sparser and more sudden still, ride on top.
/// </summary>
internal sealed class EnvelopeSource
{
    public const float MostDepth = 2;

    private const int DepthSteps = 8;

    private readonly ImpulsePlayer _impulses;
    private readonly ModulatorBank _modulators;
    private readonly RhythmPlayer[] _rhythms;
    private readonly Floats[] _drives = new Floats[TextureBands.Groups], _envelopes = new Floats[TextureBands.Groups];
    private readonly Floats[] _fallsPerSecond = new Floats[TextureBands.Groups];

    /// <summary>For each group: the link's first value, then its slope in each segment.</summary>
    private readonly Floats[] _links = new Floats[TextureBands.Groups * Link.Knots];

    private readonly Floats[] _offsets;

    public EnvelopeSource(TexturePatch patch, ChannelRandom random)
    {
        TextureModel model = patch.Model;
        _offsets = patch.DepthOffsets;
        _impulses = new ImpulsePlayer(model.Impulses, random[-2]);
        _modulators = new ModulatorBank(model.Modulators, random[0]);
        _rhythms = [.. model.Rhythms.Select((rhythm, i) => new RhythmPlayer(rhythm, random[1 + i].Shared))];
        for (int group = 0; group < TextureBands.Groups; group++)
        {
            Floats PerBand(Func<BandShape, double> value) =>
                Gather(group, TextureBands.Count, band => value(model.Bands[band]));
            _fallsPerSecond[group] = PerBand(band => ImpulsePlayer.FallPerSecond(band.ReleaseMilliseconds));
            for (int knot = 0; knot < Link.Knots; knot++)
            {
                _links[(group * Link.Knots) + knot] =
                    PerBand(band => knot == 0 ? band.Link[0] : (band.Link[knot] - band.Link[knot - 1]) / Link.Spacing);
            }
        }

        Reset();
    }

    /// <summary>For each group, at each step of depth: the offset that keeps the mean square as it is.</summary>
    public static Floats[] DepthOffsets(TextureModel model)
    {
        double[] plain = [.. Enumerable.Range(0, TextureBands.Count).Select(band => LogPower(model, band, 1))];
        return [.. Enumerable.Range(0, TextureBands.Groups * (DepthSteps + 1)).Select(i =>
        {
            double depth = i % (DepthSteps + 1) * MostDepth / DepthSteps;
            return Gather(i / (DepthSteps + 1), TextureBands.Count, band =>
                0.5 * ((depth * plain[band]) - LogPower(model, band, depth)));
        })];
    }

    public void Reset()
    {
        _impulses.Reset();
        _modulators.Reset();
        Array.Fill(_envelopes, All(Link.Lowest));
        foreach (RhythmPlayer rhythm in _rhythms)
        {
            rhythm.Reset();
        }
    }

    /// <param name="seconds">How far the texture's own clock moves in this hop.</param>
    /// <param name="width">See <see cref="ChannelRandom"/>.</param>
    /// <param name="depth">The factor on the log envelopes, up to <see cref="MostDepth"/>.</param>
    /// <param name="logAmplitudes">The next hop's log envelopes are added to these.</param>
    public void AddNext(float seconds, float width, float depth, Span<Floats> logAmplitudes)
    {
        _modulators.Next(seconds, width, _drives);
        foreach (RhythmPlayer rhythm in _rhythms)
        {
            rhythm.AddTo(_drives, seconds);
        }

        ReadOnlySpan<Floats> impulses = _impulses.Next(_envelopes, seconds, width);
        float position = depth * DepthSteps / MostDepth;
        int step = Math.Min((int)position, DepthSteps - 1);
        for (int group = 0; group < _drives.Length; group++)
        {
            ReadOnlySpan<Floats> link = _links.AsSpan(group * Link.Knots, Link.Knots);
            Floats force = link[0], beyond = _drives[group] - All(Link.First);
            for (int knot = 1; knot < link.Length; knot++, beyond -= All(Link.Spacing))
            {
                force = MulAdd(link[knot], Clamp(beyond, 0, Link.Spacing), force);
            }

            _envelopes[group] = Max(force, MulAdd(_fallsPerSecond[group], All(-seconds), _envelopes[group]));
            ReadOnlySpan<Floats> offsets = _offsets.AsSpan((group * (DepthSteps + 1)) + step, 2);
            Floats offset = Vector.Lerp(offsets[0], offsets[1], All(position - step));
            logAmplitudes[group] += MulAdd(Max(_envelopes[group], impulses[group]), All(depth), offset);
        }
    }

    private static double LogPower(TextureModel model, int band, double depth) =>
        Math.Log(
            Link.Moment(model.Bands[band].Link, 2 * depth) * (1 + ImpulsePlayer.Power(model.Impulses, band, depth)));
}
