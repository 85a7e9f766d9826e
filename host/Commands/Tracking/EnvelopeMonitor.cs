using PadRealtime.Envelopes;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Keeps a tracker's latest row for the meters, and its peak for the summary.</summary>
internal sealed class EnvelopeMonitor(EnvelopeTracker tracker) : IRowObserver
{
    private readonly EnvelopePoint[] _latest = new EnvelopePoint[(int)tracker.Bands.Value];
    private EnvelopePoint _peak;
    private int _peakBand, _onsets;

    public EnvelopeTracker Tracker => tracker;

    public void Observe(ReadOnlySpan<EnvelopePoint> row)
    {
        lock (_latest)
        {
            // Of unlinked channels, the meters show the loudest.
            for (int i = 0; i < row.Length; i++)
            {
                ref EnvelopePoint shown = ref _latest[i % _latest.Length];
                shown = i < _latest.Length || row[i].Envelope > shown.Envelope ? row[i] : shown;
            }
        }

        for (int band = 0; band < row.Length; band++)
        {
            if (row[band].Envelope > _peak.Envelope)
            {
                (_peak, _peakBand) = (row[band], band % _latest.Length);
            }
        }
    }

    public void Observe(Onset onset) => _onsets++;

    public EnvelopePoint[] LatestRow()
    {
        lock (_latest)
        {
            return (EnvelopePoint[])_latest.Clone();
        }
    }

    /// <summary>What the tracker found, once the run has ended.</summary>
    public string Summary()
    {
        string subject = _latest.Length == 1 ? "envelope" : $"{_latest.Length} bands";
        if (_peak.Envelope == 0)
        {
            return $"{subject}: silent throughout";
        }

        string band = _latest.Length == 1 ? "" : $" at {Wording.Frequency(tracker.CentreFrequencies[_peakBand])}";
        string timescale = tracker.Timescale.Text == "auto"
            ? $"; time-scale found {tracker.CurrentTimescale:0.#} ms"
            : "";
        return $"{subject}: peak {Wording.Decibels(_peak.Envelope):0.0} dBFS{band}, {_peak.Time:0.00} s in{timescale}"
            + (tracker.KeepOnsets ? $"; onsets {_onsets}" : "");
    }
}
