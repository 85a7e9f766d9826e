using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Textures.Synthesis;
using static PadRealtime.Textures.Grains.GrainIndex;

namespace PadRealtime.Textures.Grains;

/// <summary>Plays a model's own recording for ever, in short pieces that fade into each other.</summary>
internal sealed class GrainPlayer
{
    private const int Phases = 512;

    /// <summary>Pieces differ in pitch by up to 5 cents, so that none comes back sample for sample.</summary>
    private const double FadeSeconds = 0.03, Detuning = 0.003;

    private readonly GrainSource _source;
    private readonly GrainIndex _index;
    private readonly GrainChooser _chooser;
    private readonly CounterRandom _random;
    private readonly Tilt _tilt;
    private readonly float[] _kernels, _fade;
    private readonly float[][] _hops;
    private readonly double _ratio;
    private readonly int _taps;
    private Piece _piece, _last;
    private long _pieces;

    public GrainPlayer(TexturePatch patch, CounterRandom random)
    {
        (_source, int rate) = (patch.Model.Grains!, patch.Layout.SampleRate);
        (_index, _random, _ratio) = (_source.Index, random[0], (double)_source.SampleRate / rate);
        _chooser = new GrainChooser(_index, patch.Model.Foreground.Period, random[1]);
        _tilt = new Tilt(patch.Powers, rate, _source.Channels.Length);
        _taps = 32 * Math.Clamp((int)Math.Ceiling(_ratio - 0.1), 1, _source.SampleRate / 2000);
        _kernels = Array.ConvertAll(
            Sinc.Tabulate(_taps, Phases, Phases, Tapers.Blackman, Math.Min(1, 1 / _ratio)), tap => (float)tap);
        _fade = Tapers.Sample(place => Tapers.Sine(place / 2), (int)(FadeSeconds * rate), offset: 0.5);
        _hops = [.. _source.Channels.Select(_ => new float[patch.Layout.Hop])];
    }

    public void Reset()
    {
        _chooser.Reset();
        _tilt.Reset();
        (_piece, _last, _pieces) = (default, default, 0);
    }

    /// <summary>Adds a hop to each channel, times an amplitude.</summary>
    public void Add(in TextureControls controls, float share, float[][] channels)
    {
        Lanes.Clear(_hops[0], _hops[^1]);
        if (_piece.Place >= _piece.End)
        {
            // The few samples by which the last piece ran over are made up, so that a beat does not drift.
            (double start, int length) = _chooser.Next(controls.Speed, controls.Density);
            double frame = (double)_source.SampleRate / PerSecond, over = _piece.Place - _piece.End;
            double step = _ratio * (1 + (Detuning * ((2 * _random[_pieces++].Uniform) - 1)));
            _last = _piece with { Faded = 0 };
            _piece = new Piece { Place = (start * frame) + over, End = (start + length) * frame, Step = step };
            (_piece.Gain, _piece.Faded) = (GainAt(_piece.Place, controls), _last.Step == 0 ? _fade.Length : 0);
        }

        Read(ref _piece, controls, isRising: true);
        if (_last.Step > 0 && _last.Faded < _fade.Length)
        {
            Read(ref _last, controls, isRising: false);
        }

        _tilt.Apply(controls.Brightness, _hops);

        // One output takes one channel, since a mix could cancel.
        float crossed = channels.Length == 1 ? 0 : (1 - (controls.Width / StereoImage.RecordedWidth)) / 2;
        for (int channel = 0; channel < channels.Length; channel++)
        {
            (float[] own, float[] other) = channel % 2 == 0 ? (_hops[0], _hops[^1]) : (_hops[^1], _hops[0]);
            for (int i = 0; i < own.Length; i++)
            {
                channels[channel][i] += share * float.Lerp(own[i], other[i], crossed);
            }
        }
    }

    /// <summary>A recording has no separate layers, so their levels act on the moments that they rule.</summary>
    private float GainAt(double place, in TextureControls controls)
    {
        int frame = Math.Min((int)((place * PerSecond / _source.SampleRate) + 0.5), _index.Frames - 1);
        float front = Math.Clamp((_index.Heights[frame] - 3) / 5, 0, 1), position = controls.Depth * DepthSteps / 2;
        int step = Math.Min((int)position, DepthSteps - 1);
        float power = float.Lerp(_index.DepthPowers[step], _index.DepthPowers[step + 1], position - step);
        return float.Lerp(controls.Bed, controls.Events * controls.Partials, front)
            * MathF.Sqrt(MathF.Pow(_index.Levels[frame], controls.Depth - 1) / power);
    }

    private void Read(ref Piece piece, in TextureControls controls, bool isRising)
    {
        int frames = _hops[0].Length;
        float slope = Lanes.Flush(0.25f * (GainAt(piece.Place, controls) - piece.Gain) / frames);
        for (int i = 0; i < frames; i++, piece.Place += piece.Step)
        {
            float fade = piece.Faded >= _fade.Length ? isRising ? 1 : 0
                : isRising ? _fade[piece.Faded++] : _fade[^++piece.Faded];
            (long whole, long phase) = Math.DivRem((long)((piece.Place * Phases) + 0.5), Phases);
            ReadOnlySpan<float> kernel = _kernels.AsSpan((int)phase * _taps, _taps);
            piece.Gain += slope;
            for (int channel = 0; channel < _hops.Length; channel++)
            {
                ReadOnlySpan<float> near = _source.Channels[channel].AsSpan((int)whole - (_taps / 2) + 1, _taps);
                _hops[channel][i] += fade * piece.Gain * Lanes.Dot(kernel, near);
            }
        }
    }

    /// <summary>Places are in samples of the recording.</summary>
    private struct Piece
    {
        public double Place, End, Step;
        public float Gain;
        public int Faded;
    }
}
