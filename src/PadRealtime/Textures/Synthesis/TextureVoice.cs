using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>Generates one channel of a texture, or of a morph between two, a hop at a time.</summary>
internal sealed class TextureVoice
{
    /// <summary>
    /// The most that the noise is coloured, which leaves a gap between bands unfilled rather than shouted into.
    /// </summary>
    private const float MostColour = 1000;

    private readonly SynthesisLayout _layout;
    private readonly Part _first, _second;
    private readonly BandSynthesiser _synthesiser;
    private readonly float[] _colour, _envelopes = new float[TextureBands.Count];
    private readonly Floats[] _octaves = new Floats[TextureBands.Groups], _tilts = new Floats[TextureBands.Groups];
    private readonly Floats[] _levels = new Floats[TextureBands.Groups], _amplitudes = new Floats[TextureBands.Groups];
    private readonly Floats[] _sums, _events = new Floats[TextureBands.Groups];
    private readonly float[] _gains = new float[TextureBands.Count];
    private (float Brightness, float Morph) _shapedFor = (float.NaN, 0);

    public TextureVoice(ChannelRandom random, TexturePatch first, TexturePatch? second = null, int channel = 0)
    {
        SynthesisLayout layout = _layout = first.Layout;
        _first = new Part(first, random[0], channel);
        _second = second is null ? _first : new Part(second, random[1], channel);
        _synthesiser = new BandSynthesiser(layout, random[2]);
        _colour = new float[layout.Fft.PaddedBins];
        _sums = new Floats[layout.Hop];
        Reset();
        for (int group = 0; group < _octaves.Length; group++)
        {
            _octaves[group] = Gather(group, TextureBands.Count, band => Math.Log2(TextureBands.Centres[band] / 1000));
        }
    }

    /// <summary>A factor on the whole sound.</summary>
    public float Level { get; init; } = 1;

    /// <summary>The first model's mean square.</summary>
    public float Power => _first.Powers.Sum();

    public void Reset()
    {
        _first.Reset();
        _second.Reset();
        _synthesiser.Reset();
    }

    /// <param name="controls">The user's settings.</param>
    /// <param name="samples">Receives a hop.</param>
    /// <param name="gains">A further factor on each band's envelope; empty for none.</param>
    public void Render(in TextureControls controls, Span<float> samples, ReadOnlySpan<Floats> gains = default)
    {
        // Independent log envelopes mixed at constant power keep their depth through the middle of a morph.
        float morph = _second == _first ? 0 : controls.Morph, seconds = controls.Speed * _layout.HopSeconds;
        (float to, float from) = float.SinCosPi(morph / 2);
        if ((controls.Brightness, morph) != _shapedFor)
        {
            _shapedFor = (controls.Brightness, morph);
            Shape(from * from, to * to, controls.Brightness);
        }

        Span<Floats> envelopes = Vectors(_envelopes.AsSpan()), shared = Vectors(_gains.AsSpan());
        envelopes.Clear();
        _events.AsSpan().Clear();
        _first.AddNext(controls, seconds, from, envelopes, _events);
        if (_second != _first)
        {
            _second.AddNext(controls, seconds, to, envelopes, _events);
        }

        for (int group = 0; group < envelopes.Length; group++)
        {
            Floats image = _first.Balance(group, controls.Width, from) + _second.Balance(group, controls.Width, to);
            shared[group] = _tilts[group] * Levelling(group, controls.Depth, from * from, to * to)
                * (image == Floats.Zero ? Floats.One : Exp(image));
            Floats outer = gains.IsEmpty ? Floats.One : gains[group];
            envelopes[group] = Exp(Clamp(envelopes[group], Link.Lowest, Link.Highest)) * shared[group];
            envelopes[group] *= outer * controls.Bed;
            shared[group] *= outer;

            // Events excite the bed's own filters, so they cost next to nothing.
            Floats bed = envelopes[group] * _levels[group];
            _amplitudes[group] = _events[group] == Floats.Zero
                ? bed
                : Vector.Hypot(bed, Vector.SquareRoot(_events[group]) * shared[group]);
        }

        _sums.AsSpan().Clear();
        _synthesiser.Render(_amplitudes, _colour, (morph < 0.5f ? _first : _second).Place(controls.Width), _sums);
        _first.RenderSinusoids(controls, from, _envelopes, _gains, _sums);
        if (_second != _first)
        {
            _second.RenderSinusoids(controls, to, _envelopes, _gains, _sums);
        }

        BandSynthesiser.MixDown(_sums, samples);
    }

    /// <summary>Depth moves power between the foreground and the bed, and this keeps their sum as it is.</summary>
    private Floats Levelling(int group, float depth, float from, float to)
    {
        Floats front = (_first.Front[group] * from) + (_second.Front[group] * to);
        Floats bed = MulAdd(_levels[group], _levels[group], MulAdd(front, All(1e-6f), All(1e-30f)));
        return Vector.SquareRoot((bed + front) / (bed + (front * (depth * depth))));
    }

    /// <summary>Mixes the two spectra in these shares of power, and tilts the result.</summary>
    private void Shape(float from, float to, float brightness)
    {
        Floats Mixed(float[] first, float[] second, int group) =>
            MulAdd(Vectors(first)[group], All(from), Vectors(second)[group] * to);
        (TextureColour a, TextureColour b) = (_first.Colour, _second.Colour);
        Span<Floats> colour = Vectors(_colour.AsSpan());
        for (int i = 0; i < colour.Length; i++)
        {
            colour[i] = Min(Mixed(a.Wanted, b.Wanted, i) / Mixed(a.Reached, b.Reached, i), All(MostColour));
        }

        Floats plain = Floats.Zero, tilted = Floats.Zero;
        for (int group = 0; group < _levels.Length; group++)
        {
            _levels[group] = Vector.SquareRoot(Mixed(a.Densities, b.Densities, group));
            _tilts[group] = Exp(_octaves[group] * (brightness * MathF.Log(10) / 20));
            Floats power = Mixed(_first.Powers, _second.Powers, group);
            plain += power;
            tilted += power * _tilts[group] * _tilts[group];
        }

        foreach (ref Floats tilt in _tilts.AsSpan())
        {
            tilt *= Level * MathF.Sqrt(Vector.Sum(plain) / Vector.Sum(tilted));
        }
    }

    /// <summary>One model's share of the voice.</summary>
    private sealed class Part(TexturePatch patch, ChannelRandom random, int channel)
    {
        private readonly EnvelopeSource _envelopes = new(patch, random[0]);
        private readonly ToneBank _tones = new(patch.Model.Tones, patch.Layout.SampleRate, random[1].Shared);
        private readonly bool _isMain = patch.Image is null || channel % 2 == patch.Image.Image.Main;

        private readonly ForegroundPlayer? _foreground =
            patch.Model.Foreground.IsEmpty ? null : new(patch, random[2].Shared, channel);

        public TextureColour Colour => patch.Colour;

        public float[] Powers { get; } = patch.Powers;

        /// <summary>The foreground's mean power per Hz.</summary>
        public ReadOnlySpan<Floats> Front => Vectors(patch.Foreground.Densities.AsSpan());

        public void Reset()
        {
            _envelopes.Reset();
            _tones.Reset();
            _foreground?.Reset();
        }

        public Placement Place(float width) => new(width, patch.Image, _isMain);

        /// <summary>This channel's level in nepers, for an amplitude's share of a morph.</summary>
        public Floats Balance(int group, float width, float share) => _isMain ? Floats.Zero
            : Vectors(patch.Image!.Image.Decibels.AsSpan())[group]
                * (share * share * StereoImage.Extent(width) * MathF.Log(10) / 20);

        public void AddNext(
            in TextureControls controls, float seconds, float share, Span<Floats> logEnvelopes, Span<Floats> events)
        {
            float width = patch.Image?.EnvelopeWidth(controls.Width) ?? controls.Width;
            _envelopes.AddNext(seconds, width, controls.Depth * share, logEnvelopes);
            _foreground?.AddEvents(controls, share * controls.Depth * controls.Events, events);
        }

        public void RenderSinusoids(
            in TextureControls controls, float share, float[] envelopes, float[] gains, Span<Floats> sums)
        {
            _tones.Render(envelopes, share, sums);
            _foreground?.RenderPartials(controls.Speed, share * controls.Depth * controls.Partials, gains, sums);
        }
    }
}
