using System.Buffers;
using PadRealtime.Analysis.Stretching;
using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Spectral;

namespace PadRealtime.Analysis;

/// <summary>
/// Changes the length of a sound and keeps its pitch, by playing its probabilistic phasors (Turner 2010, 5.2.2.4) on
/// another clock. It takes one stream, in pieces of any size, which do not affect the result. It allocates, and is
/// not for the audio thread.
/// </summary>
public sealed class Stretcher
{
    /// <summary>The limits of the factor, and of the window in milliseconds.</summary>
    public const double LeastFactor = 0.1, MostFactor = 10, LeastWindow = 16, MostWindow = 400;

    private readonly int _channels;
    private readonly double _factor;
    private readonly UniformPhasors _bank;
    private readonly TimeMap _map;
    private readonly InputHistory _history;
    private readonly PhaseLock _lock;
    private readonly Splicer _splicer;
    private readonly Spectrum[] _now, _played;
    private readonly Spectrum _earlier;
    private readonly ArrayBufferWriter<float> _output = new();

    /// <summary>The output's frame at which the next phasors stand.</summary>
    private long _time;
    private bool _isFinished;

    /// <summary>Starts a stream.</summary>
    /// <param name="format">8 to 192 kHz, and 1 to 8 channels.</param>
    /// <param name="factor">The output's length over the input's: 0.1 to 10.</param>
    /// <param name="window">
    /// 16 to 400 ms, rounded to a power of two of samples. A longer one resolves low chords, and blurs speech.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is out of range.</exception>
    public Stretcher(StreamFormat format, double factor, double window = 50)
    {
        _channels = StreamFormat.Checked(format).Channels;
        _factor = factor is >= LeastFactor and <= MostFactor
            ? factor
            : throw new ArgumentOutOfRangeException(nameof(factor), factor, "It must be 0.1 to 10.");
        _bank = window is >= LeastWindow and <= MostWindow
            ? Resolution.Bank(format, window)
            : throw new ArgumentOutOfRangeException(nameof(window), window, "It must be 16 to 400 ms.");
        _map = new TimeMap(format.SampleRate, factor, guard: _bank.Period);
        _splicer = new Splicer(_bank, _channels);
        _history = new InputHistory(_channels, leader: _splicer.Delay + _splicer.Hop + _bank.Reach);
        _lock = new PhaseLock(_bank.Fft.Bins, _bank.Fft.PaddedBins);
        Spectrum[] ByChannel() => [.. Enumerable.Range(0, _channels).Select(_ => new Spectrum(_bank.Fft.PaddedBins))];
        (_now, _played, _earlier, _time) = (ByChannel(), ByChannel(), new(_bank.Fft.PaddedBins), -_splicer.Delay);
    }

    /// <summary>The window that suits some interleaved frames: 50 ms for speech or drums, 100 for chords.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The format is out of range.</exception>
    public static double ChooseWindow(ReadOnlySpan<float> samples, StreamFormat format) =>
        Resolution.Choose(samples, StreamFormat.Checked(format));

    /// <summary>Stretches a whole sound of interleaved frames, by default with the window that suits it.</summary>
    /// <exception cref="ArgumentException">An argument is out of range, or the last frame is not whole.</exception>
    public static float[] Stretch(
        ReadOnlySpan<float> samples, StreamFormat format, double factor, double? window = null)
    {
        var stretcher = new Stretcher(format, factor, window ?? ChooseWindow(samples, format));
        float[] most = [.. stretcher.Process(samples)];
        return [.. most, .. stretcher.Finish()];
    }

    /// <summary>Takes interleaved frames, and gives those that are ready, which last until the next call.</summary>
    /// <param name="samples">Those that are not finite count as silence.</param>
    /// <exception cref="ArgumentException">The last frame is not whole.</exception>
    /// <exception cref="InvalidOperationException">The stream is finished.</exception>
    public ReadOnlySpan<float> Process(ReadOnlySpan<float> samples)
    {
        if (samples.Length % _channels != 0)
        {
            throw new ArgumentException($"There must be whole frames of {_channels} samples.", nameof(samples));
        }

        Begin();
        _history.Append(samples);
        for (Onsets onsets = _map.Onsets; onsets.Time + onsets.Block <= _history.End;)
        {
            onsets.Add(_history.SlopeEnergy(onsets.Time, onsets.Block));
        }

        while ((Math.Max(0, _time) / _factor) + _map.Lookahead <= _history.End)
        {
            Step();
        }

        return _output.WrittenSpan;
    }

    /// <summary>Gives the rest. All told, the frames out are the frames in times the factor, rounded.</summary>
    /// <exception cref="InvalidOperationException">The stream is finished.</exception>
    public ReadOnlySpan<float> Finish()
    {
        Begin();
        _isFinished = true;
        long length = _map.Landing(_history.End), given = Math.Max(0, _time - _splicer.Delay);
        _map.Onsets.End(_history.End);
        _history.Append(new float[_map.Lookahead * _channels]);
        while (_time - _splicer.Delay < length)
        {
            Step();
        }

        return _output.WrittenSpan[..(int)((length - given) * _channels)];
    }

    private void Begin()
    {
        if (_isFinished)
        {
            throw new InvalidOperationException("The stream is finished; make a new Stretcher for another.");
        }

        _output.ResetWrittenCount();
    }

    private void Step()
    {
        (long input, bool isAttack) = _map.Advance(_time);
        for (int channel = 0; channel < _channels; channel++)
        {
            Infer(channel, input, _now[channel]);
            Infer(channel, input - _splicer.Hop, _earlier);
            _lock.Compare(_now[channel], _earlier, _played[channel]);
        }

        _lock.Decide(isAttack);
        for (int channel = 0; channel < _channels; channel++)
        {
            _lock.Turn(_now[channel], _played[channel]);
            _splicer.Add(channel, _played[channel]);
        }

        int samples = _splicer.Hop * _channels;
        _splicer.Emit(_output.GetSpan(samples));
        _output.Advance(_time >= _splicer.Delay ? samples : 0);
        _history.Forget(input - _bank.Period - _bank.Reach);
        _time += _splicer.Hop;
    }

    private void Infer(int channel, long time, Spectrum phasors) =>
        _bank.Infer(_history.Read(channel, time - _bank.Reach, 2 * _bank.Reach), phasors.Re, phasors.Im);
}
