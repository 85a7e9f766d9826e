using PadRealtime.Analysis.Chunks;
using PadRealtime.Envelopes;
using PadRealtime.Threading;

namespace PadRealtime.Analysis;

/// <summary>
/// Demodulates every band of a recording of any length in bounded memory. Each band's parameters are learnt once.
/// Then the recording goes in chunks, each of which sees past both of its ends and fades into the next.
/// </summary>
public sealed class ChunkedDemodulator
{
    /// <summary>How many values of rows and carriers may wait for the last band of their chunk.</summary>
    private const int MostWaiting = 1 << 25;

    private const int ValuesPerPoint = 3;

    private readonly Subbands _sound;
    private readonly double _rowsPerSecond;
    private readonly int _stride, _fade;

    /// <summary>Plans the chunks.</summary>
    /// <param name="sound">The recording.</param>
    /// <param name="settings">For each band.</param>
    /// <param name="rowsPerSecond">How often the envelopes are sampled.</param>
    public ChunkedDemodulator(Subbands sound, IReadOnlyList<Demodulator> settings, double rowsPerSecond)
        : this(sound, settings, rowsPerSecond, mostFrames: null)
    {
    }

    internal ChunkedDemodulator(
        Subbands sound, IReadOnlyList<Demodulator> settings, double rowsPerSecond, int? mostFrames)
    {
        (_sound, _rowsPerSecond) = (sound, rowsPerSecond);
        int channels = sound.Format.Channels;
        (int frames, int samples) = settings[0].HasColouredCarrier ? (1 << 20, 1 << 21) : (1 << 21, 1 << 23);
        int most = mostFrames ?? Math.Min(frames, samples / channels);
        Bands = [.. settings.Select((each, band) => new BandDemodulator(sound, band, each, most))];

        // A chunk is a small part of the most: a slow envelope needs context, and a fast one memory for each frame.
        // There is always room for carriers, so that asking for them does not change the envelopes.
        int waiting = MostWaiting / (sound.Count * (channels + 1));
        _stride = sound.Frames <= Math.Min(most / 3, waiting) ? (int)sound.Frames : Math.Min(most / 4, waiting);
        _fade = _stride / 16;
    }

    /// <summary>After the run: what was learnt in each band, where the method learns and the band had sound.</summary>
    public IEnumerable<DemodulationParameters?> Parameters => Bands.Select(band => band.Parameters);

    /// <summary>After the run: each band's mean spectra, where the method gives them.</summary>
    public IEnumerable<(PowerSpectrum? Carrier, PowerSpectrum? Modulator)> Spectra =>
        Bands.Select(band => (band.CarrierSpectrum.Mean, band.ModulatorSpectrum.Mean));

    internal IReadOnlyList<BandDemodulator> Bands { get; }

    /// <summary>Does the work.</summary>
    /// <param name="takeRow">Receives each row: one point for each band.</param>
    /// <param name="takeCarriers">Receives frames that hold every band of the first channel, then of the next.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public void Run(
        Action<ReadOnlySpan<EnvelopePoint>> takeRow,
        Action<ReadOnlySpan<float>>? takeCarriers = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var scope = new ProgressScope(progress, cancellation);

        // A single chunk learns as it goes.
        long frames = _sound.Frames;
        double learning = frames > _stride ? 4.0 * _stride / ((4.0 * _stride) + frames) : 0;
        for (int band = 0; band < Bands.Count && learning > 0; band++)
        {
            Bands[band].Learn(scope.Part(0, learning).Step(band, Bands.Count));
        }

        var rows = new Overlap(ValuesPerPoint * Bands.Count, (int)RowsBefore(_stride + _fade) + 1);
        Overlap? carriers = takeCarriers is null ? null : new(_sound.Format.Channels * Bands.Count, _stride + _fade);
        for (long start = 0; start < frames; start += _stride)
        {
            long next = Math.Min(frames, start + _stride), end = Math.Min(frames, next + _fade);
            ProgressScope chunk = scope.Part(learning, 1).Part((double)start / frames, (double)next / frames);
            for (int band = 0; band < Bands.Count; band++)
            {
                BandDemodulator.Stretch stretch = Bands[band].Demodulate(start, end, chunk.Step(band, Bands.Count));
                AddRows(rows, band, stretch, start, end);
                if (carriers is not null)
                {
                    AddCarriers(carriers, band, stretch, start, end);
                }
            }

            HandOn(rows, RowsBefore(next), takeRow);
            takeCarriers?.Invoke(carriers!.Before(next));
            carriers?.MoveTo(next);
        }
    }

    private long RowsBefore(long frame) => (long)Math.Ceiling(frame * _rowsPerSecond / _sound.Format.SampleRate);

    /// <summary>A chunk's part in the result, some frames into it. Those of neighbours add up to one.</summary>
    private float Weight(long start, double frame) =>
        frame >= start + _stride ? (float)(1 - ((frame - start - _stride) / _fade))
        : start > 0 && frame < start + _fade ? (float)((frame - start) / _fade)
        : 1;

    private void AddRows(Overlap rows, int band, BandDemodulator.Stretch stretch, long start, long end)
    {
        double rate = _sound.Format.SampleRate;
        for (long row = rows.First; row < RowsBefore(end); row++)
        {
            double frame = row * rate / _rowsPerSecond;
            EnvelopePoint point = stretch.Estimate.At((frame - stretch.FirstFrame) / rate);
            float weight = Weight(start, frame);
            Span<float> values = rows[row][(ValuesPerPoint * band)..];
            values[0] += weight * point.Envelope;
            values[1] += weight * point.Lower;
            values[2] += weight * point.Upper;
        }
    }

    private void AddCarriers(Overlap carriers, int band, BandDemodulator.Stretch stretch, long start, long end)
    {
        int channels = _sound.Format.Channels;
        for (long frame = start; frame < end; frame++)
        {
            int at = (int)(frame - stretch.FirstFrame);
            float gain = Weight(start, frame) / stretch.Estimate.AtFrame(at).Envelope;
            for (int channel = 0; channel < channels; channel++)
            {
                float carrier = gain * stretch.Samples[(at * channels) + channel];
                carriers[frame][(channel * Bands.Count) + band] += float.IsFinite(carrier) ? carrier : 0;
            }
        }
    }

    private void HandOn(Overlap rows, long end, Action<ReadOnlySpan<EnvelopePoint>> takeRow)
    {
        var points = new EnvelopePoint[Bands.Count];
        for (long row = rows.First; row < end; row++)
        {
            for (int band = 0; band < points.Length; band++)
            {
                Span<float> values = rows[row][(ValuesPerPoint * band)..];
                points[band] = new EnvelopePoint(row / _rowsPerSecond, values[0], values[1], values[2]);
            }

            takeRow(points);
        }

        rows.MoveTo(end);
    }
}
