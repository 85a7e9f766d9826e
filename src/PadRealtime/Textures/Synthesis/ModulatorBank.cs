using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// Draws a model's modulators and mixes them into the bands' drives. Each is noise through two complex one-pole
/// filters, whose steep skirts keep a slow modulator smooth. They are stable at any frequency.
/// </summary>
internal sealed class ModulatorBank
{
    /// <summary>A modulator's half-width over its frequency.</summary>
    private const float Breadth = 0.4f;

    /// <summary>In cycles a hop.</summary>
    private const float Fastest = 0.42f;

    /// <summary>
    /// Slower modulators are more and more the same in every channel: a gust or a wave reaches both ears.
    /// </summary>
    private const float ApartHertz = 8;

    private readonly AlignedArray<Resonators> _resonators;
    private readonly float[] _values;
    private readonly AlignedArray<Floats> _weights;
    private readonly ChannelRandom _random;
    private long _hops;
    private float _step;

    public ModulatorBank(TextureModulator[] modulators, ChannelRandom random)
    {
        _random = random;
        _resonators = new(Groups(modulators.Length));
        _values = new float[_resonators.Span.Length * Floats.Count];
        _weights = new(_values.Length * TextureBands.Groups);
        for (int group = 0; group < _resonators.Span.Length; group++)
        {
            _resonators[group].Hertz = Gather(group, modulators.Length, i => modulators[i].Hertz);
            _resonators[group].Apartness = Min(_resonators[group].Hertz / ApartHertz, Floats.One);
        }

        for (int i = 0; i < modulators.Length; i++)
        {
            for (int group = 0; group < TextureBands.Groups; group++)
            {
                _weights[(group * _values.Length) + i] = new Floats(modulators[i].Weights, group * Floats.Count);
            }
        }
    }

    public void Reset() => _hops = 0;

    /// <param name="seconds">How far the texture's own clock moves in this hop.</param>
    /// <param name="width">See <see cref="ChannelRandom"/>.</param>
    /// <param name="drives">Receives each band's drive.</param>
    public void Next(float seconds, float width, Span<Floats> drives)
    {
        if (seconds != _step)
        {
            Tune(_step = seconds);
        }

        if (_hops == 0)
        {
            Start(width);
        }

        ChannelRandom random = _random[_hops++];
        Span<Floats> values = Vectors(_values.AsSpan());
        for (int i = 0; i < _resonators.Span.Length; i++)
        {
            ref Resonators r = ref _resonators[i];
            random.Draw(i, r.Apartness * width, out Floats re, out Floats im);
            Floats re1 = MulAdd(r.PoleRe, r.Re1, MulAdd(-r.PoleIm, r.Im1, re * r.Input));
            r.Im1 = MulAdd(r.PoleRe, r.Im1, MulAdd(r.PoleIm, r.Re1, im * r.Input));
            Floats re2 = MulAdd(r.PoleRe, r.Re2, MulAdd(-r.PoleIm, r.Im2, re1 * r.Coupling));
            r.Im2 = MulAdd(r.PoleRe, r.Im2, MulAdd(r.PoleIm, r.Re2, r.Im1 * r.Coupling));
            r.Re1 = re1;
            values[i] = r.Re2 = re2;
        }

        for (int group = 0; group < drives.Length; group++)
        {
            drives[group] = Combine(_weights.AsSpan(group * _values.Length, _values.Length), _values);
        }
    }

    /// <summary>Both stages keep unit variance at any speed, so the depth holds while the speed moves.</summary>
    private void Tune(float seconds)
    {
        foreach (ref Resonators r in _resonators.Span)
        {
            Floats angle = Clamp(r.Hertz * seconds, 1e-5f, Fastest) * MathF.Tau, radius = Exp(angle * -Breadth);
            Floats square = radius * radius;
            (Floats sine, Floats cosine) = Vector.SinCos(angle);
            (r.PoleRe, r.PoleIm) = (radius * cosine, radius * sine);
            r.Input = Vector.SquareRoot(Floats.One - square);
            r.Coupling = (Floats.One - square) / Vector.SquareRoot(Floats.One + square);
        }
    }

    /// <summary>
    /// Starts from the stationary distribution, so that a slow modulator is not stuck at zero for seconds.
    /// </summary>
    private void Start(float width)
    {
        for (int i = 0; i < _resonators.Span.Length; i++)
        {
            ref Resonators r = ref _resonators[i];
            _random[-2].Draw(i, r.Apartness * width, out r.Re1, out r.Im1);
            _random[-3].Draw(i, r.Apartness * width, out Floats re, out Floats im);
            (r.Re2, r.Im2) = ((r.Re1 + re) * MathF.Sqrt(0.5f), (r.Im1 + im) * MathF.Sqrt(0.5f));
        }
    }

    private struct Resonators
    {
        public Floats Hertz, Apartness, PoleRe, PoleIm, Input, Coupling, Re1, Im1, Re2, Im2;
    }
}
