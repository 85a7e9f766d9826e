using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Denoising.Hum;

/// <summary>
/// Subtracts mains hum before the frames are analysed. A frame is too short to tell lines 50 Hz apart from a voice
/// among them, so no gain can. Until hum has been found, the sound is not touched.
/// </summary>
internal sealed class HumCanceller
{
    private const double WholeTurn = 1L << 32;

    /// <summary>The mains wanders by about 0.01 Hz in a second. This is that variance, in radians a period.</summary>
    private const double Wander = 3e-8;

    private const int MostEmptyPeriods = 75;

    private readonly HumDetector _detector;
    private readonly HumLines[] _lines;
    private readonly Delay[] _delays;
    private readonly float[][] _hum;
    private readonly float[] _mixed;
    private readonly int _sampleRate, _hopsOfDelay;

    // The mains in Hz, or 0. Then the covariance of the errors of its phase, and of its advance in a period.
    private double _hertz, _phaseVariance, _covariance, _advanceVariance;
    private uint _phase, _step, _found;
    private int _emptyPeriods, _hopsToFlush;

    public HumCanceller(StftLayout layout, int channels, int latency)
    {
        (_sampleRate, _hopsOfDelay) = (layout.SampleRate, (latency / layout.Hop) + 1);
        (_detector, _mixed) = (new HumDetector(_sampleRate), new float[layout.Hop]);
        (_lines, _delays, _hum) = (new HumLines[channels], new Delay[channels], new float[channels][]);
        var fft = new RealFft(HumLines.TableSize);
        for (int channel = 0; channel < channels; channel++)
        {
            _lines[channel] = new HumLines(fft, Math.Clamp(_sampleRate / 124, 1, HumLines.MostHarmonics - 1));
            (_delays[channel], _hum[channel]) = (new Delay(latency + 1 - layout.Hop), new float[layout.Hop]);
        }
    }

    /// <summary>What was taken from the hop that is now due out; empty when that is nothing.</summary>
    public ReadOnlySpan<float> Removed(int channel) => _hopsToFlush > 0 ? _hum[channel].AsSpan() : [];

    public void Reset()
    {
        _detector.Reset();
        (_hertz, _emptyPeriods, _hopsToFlush) = (0, 0, 0);
        foreach (Delay delay in _delays)
        {
            delay.Reset();
        }
    }

    /// <summary>Takes the hum out of each channel's next hop.</summary>
    public void Step(Stft[] channels)
    {
        Listen(channels);
        _hopsToFlush = _hertz > 0 ? _hopsOfDelay + 1 : Math.Max(0, _hopsToFlush - 1);
        if (_hopsToFlush == 0)
        {
            return;
        }

        foreach (float[] hum in _hum)
        {
            Array.Clear(hum);
        }

        for (int start = 0, count; start < _mixed.Length && _hertz > 0; start += count)
        {
            long untilEnd = (~_phase / _step) + 1;
            count = (int)Math.Min(untilEnd, _mixed.Length - start);
            for (int channel = 0; channel < channels.Length; channel++)
            {
                // A muted stretch stays silent.
                Span<float> sound = channels[channel].Input.Slice(start, count);
                Span<float> hum = _hum[channel].AsSpan(start, count);
                bool isMuted = !channels[channel].Input.ContainsAnyExcept(0f);
                _lines[channel].Separate(sound, hum, _phase, _step);
                if (isMuted)
                {
                    sound.Clear();
                    hum.Clear();
                }
            }

            _phase += (uint)count * _step;
            if (count == untilEnd)
            {
                EndPeriod();
            }
        }

        for (int channel = 0; channel < channels.Length; channel++)
        {
            _delays[channel].Process(_hum[channel]);
        }
    }

    private void Listen(Stft[] channels)
    {
        ReadOnlySpan<float> sound = channels[0].Input;
        if (channels.Length > 1)
        {
            // Unequal weights, since hum that came in on a balanced line may be opposite in two channels.
            sound.CopyTo(_mixed);
            for (int channel = 1; channel < channels.Length; channel++)
            {
                ReadOnlySpan<float> other = channels[channel].Input;
                for (int i = 0; i < other.Length; i++)
                {
                    _mixed[i] += 0.6f * other[i];
                }
            }

            sound = _mixed;
        }

        if (_detector.Hear(sound) is > 0 and double hertz)
        {
            _found = _detector.Lines;
            if (Math.Abs(hertz - _hertz) > (_emptyPeriods > MostEmptyPeriods / 2 ? 0.1 : 2))
            {
                Start(hertz);
            }
        }
    }

    private void Start(double hertz)
    {
        (_hertz, _phase, _step, _emptyPeriods) = (hertz, 0, (uint)(hertz / _sampleRate * WholeTurn), 0);
        (_phaseVariance, _covariance, _advanceVariance) = (0, 0, 5e-5);
        foreach (HumLines lines in _lines)
        {
            lines.Reset();
        }
    }

    /// <summary>A Kalman filter on the phase and the frequency, which every line of every channel informs.</summary>
    private void EndPeriod()
    {
        (double lead, double precision, bool isHumming) = (0, 0, false);
        foreach (HumLines lines in _lines)
        {
            (float itsLead, float itsPrecision) = lines.EndPeriod();
            (lead, precision, isHumming) =
                (lead + itsLead, precision + itsPrecision, isHumming || lines.HoldsAny(_found));
        }

        _phaseVariance += (2 * _covariance) + _advanceVariance;
        _covariance += _advanceVariance;
        _advanceVariance += Wander;
        double scale = 1 / (1 + (_phaseVariance * precision));
        double turns = Math.Clamp(_phaseVariance * lead * scale / Math.Tau, -0.02, 0.02);
        _hertz *= 1 + (_covariance * lead * scale / Math.Tau);
        _advanceVariance -= _covariance * _covariance * precision * scale;
        (_phaseVariance, _covariance) = (_phaseVariance * scale, _covariance * scale);

        // The phase catches up over the next period.
        _step = (uint)(_hertz * (1 + turns) / _sampleRate * WholeTurn);
        _emptyPeriods = isHumming ? 0 : _emptyPeriods + 1;
        bool isMains = Math.Min(Math.Abs(_hertz - 50), Math.Abs(_hertz - 60)) < 2 * HumDetector.Tolerance;
        _hertz = isMains && _emptyPeriods < MostEmptyPeriods ? _hertz : 0;
    }
}
