using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Gathers what <see cref="EnvelopePlot"/> draws as the sound goes by, in fixed memory.</summary>
internal sealed class PlotRecorder(StreamFormat format, IReadOnlyList<double> centres, double rowsPerSecond)
    : IRowObserver
{
    /// <summary>More marks than this would hide the plot, so none is drawn.</summary>
    public const int MostOnsets = 1000;

    private const int ValuesPerBand = 3;

    // The highest sample and the negated lowest, so that one maximum keeps both.
    private readonly Overview _extremes = new(2, Math.Max);
    private readonly Overview _powers = new(ValuesPerBand * Math.Max(1, centres.Count), (a, b) => a + b);

    /// <summary>The bands' centres in Hz; none for broadband.</summary>
    public IReadOnlyList<double> Centres => centres;

    public List<Onset> Onsets { get; } = [];

    public int Columns => _powers.Columns;

    public IEnumerable<(double Time, double Low, double High)> Waveform =>
        Enumerable.Range(0, _extremes.Columns).Select(column =>
            (_extremes.CentreOf(column) / format.SampleRate, -_extremes[column, 1], _extremes[column, 0]));

    /// <summary>Has the session draw a plot when it ends. This takes the place of its audio output.</summary>
    public static void Attach(string? path, Session session, TrackerOutputs tracking)
    {
        if (path is null)
        {
            return;
        }

        EnvelopeTracker tracker = tracking.Tracker;
        PlotRecorder recorder =
            tracking.Observe(new PlotRecorder(tracker.Format, tracker.CentreFrequencies, tracker.Rate.Value));
        session.Runner.Sink = new PassingSink(recorder.Write);
        session.Outputs.WriteAfterwards(path, stream =>
        {
            string timescale = tracker.Timescale.Text == "auto" ? "automatic" : $"{tracker.Timescale.Text} ms";
            string settings = $"{Wording.Duration(session.Seconds)} at {Wording.Format(tracker.Format)}; "
                + $"{tracker.Method.Text}, {timescale} time-scale, {tracker.Lag.Text} ms lag";
            new EnvelopePlot(recorder, session.Input.Name, settings, session.Seconds).Write(stream);
        });
    }

    /// <summary>The RMS of the rows in a column.</summary>
    public EnvelopePoint At(int column, int band)
    {
        return new EnvelopePoint(_powers.CentreOf(column) / rowsPerSecond, Rms(0), Rms(1), Rms(2));

        float Rms(int value) =>
            (float)Math.Sqrt(_powers[column, (band * ValuesPerBand) + value] / _powers.EntriesIn(column));
    }

    public void Observe(ReadOnlySpan<EnvelopePoint> row)
    {
        // Unlinked channels are drawn as their mean power.
        int bands = Math.Max(1, centres.Count);
        Span<double> powers = stackalloc double[bands * ValuesPerBand];
        powers.Clear();
        for (int i = 0, channels = row.Length / bands; i < row.Length; i++)
        {
            Span<double> own = powers[(i % bands * ValuesPerBand)..];
            (double envelope, double lower, double upper) = (row[i].Envelope, row[i].Lower, row[i].Upper);
            own[0] += envelope * envelope / channels;
            own[1] += lower * lower / channels;
            own[2] += upper * upper / channels;
        }

        _powers.Add(powers);
    }

    public void Observe(Onset onset)
    {
        if (Onsets.Count <= MostOnsets)
        {
            Onsets.Add(onset);
        }
    }

    /// <summary>A missing or damaged sample is drawn as silence.</summary>
    public void Write(ReadOnlySpan<float> samples)
    {
        int channels = format.Channels;
        for (int start = 0; start < samples.Length; start += channels)
        {
            float high = float.MinValue, low = float.MaxValue;
            foreach (float sample in samples.Slice(start, channels))
            {
                float heard = Processor.IsSound(sample) ? sample : 0;
                (high, low) = (Math.Max(high, heard), Math.Min(low, heard));
            }

            _extremes.Add([high, -low]);
        }
    }
}
