using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>How a texture is played.</summary>
/// <param name="Speed">The factor on its clock.</param>
/// <param name="Depth">The factor on its log envelopes.</param>
/// <param name="Brightness">A tilt, in dB an octave, that leaves the power as it is.</param>
/// <param name="Morph">From 0, the first model, to 1, the second.</param>
/// <param name="Width">See <see cref="ChannelRandom"/>.</param>
internal readonly record struct TextureControls(float Speed, float Depth, float Brightness, float Morph, float Width)
{
    public static TextureControls Plain => new(1, 1, 0, 0, 0);
}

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
    private readonly Floats[] _sums;
    private (float Brightness, float Morph) _shapedFor = (float.NaN, 0);

    public TextureVoice(ChannelRandom random, TexturePatch first, TexturePatch? second = null)
    {
        SynthesisLayout layout = _layout = first.Layout;
        _first = new Part(first, random[0]);
        _second = second is null ? _first : new Part(second, random[1]);
        _synthesiser = new BandSynthesiser(layout, random[2]);
        _colour = new float[layout.Fft.PaddedBins];
        _sums = new Floats[layout.Hop];
        for (int group = 0; group < _octaves.Length; group++)
        {
            _octaves[group] = Gather(group, TextureBands.Count, band => Math.Log2(TextureBands.Centres[band] / 1000));
        }
    }

    /// <summary>A factor on the whole sound.</summary>
    public float Level { get; init; } = 1;

    /// <summary>The first model's mean square.</summary>
    public float Power => _first.Colour.Powers.Sum();

    public void Reset()
    {
        _first.Envelopes.Reset();
        _second.Envelopes.Reset();
        _first.Tones.Reset();
        _second.Tones.Reset();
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

        Span<Floats> envelopes = Vectors(_envelopes.AsSpan());
        envelopes.Clear();
        _first.Envelopes.AddNext(seconds, controls.Width, controls.Depth * from, envelopes);
        if (_second != _first)
        {
            _second.Envelopes.AddNext(seconds, controls.Width, controls.Depth * to, envelopes);
        }

        for (int group = 0; group < envelopes.Length; group++)
        {
            envelopes[group] = Exp(Clamp(envelopes[group], Link.Lowest, Link.Highest)) * _tilts[group];
            envelopes[group] *= gains.IsEmpty ? Floats.One : gains[group];
            _amplitudes[group] = envelopes[group] * _levels[group];
        }

        _sums.AsSpan().Clear();
        _synthesiser.Render(_amplitudes, _colour, controls.Width, _sums);
        _first.Tones.Render(_envelopes, from, _sums);
        if (_second != _first)
        {
            _second.Tones.Render(_envelopes, to, _sums);
        }

        BandSynthesiser.MixDown(_sums, samples);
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
            Floats power = Mixed(a.Powers, b.Powers, group);
            plain += power;
            tilted += power * _tilts[group] * _tilts[group];
        }

        foreach (ref Floats tilt in _tilts.AsSpan())
        {
            tilt *= Level * MathF.Sqrt(Vector.Sum(plain) / Vector.Sum(tilted));
        }
    }

    private sealed class Part(TexturePatch patch, ChannelRandom random)
    {
        public EnvelopeSource Envelopes { get; } = new(patch, random[0]);

        public ToneBank Tones { get; } = new(patch.Model.Tones, patch.Layout.SampleRate, random[1].Shared);

        public TextureColour Colour => patch.Colour;
    }
}
