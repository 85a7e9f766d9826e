using System.Net;
using PadRealtime.Envelopes;
using PadRealtime.IO.Osc;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Sends a tracker's rows and onsets over OSC.</summary>
/// <param name="target">The peer.</param>
/// <param name="tracker">The tracker.</param>
/// <param name="stage">Its address, under which a row is three messages with one float a band.</param>
/// <param name="own">The user's address, for the envelope alone; with a number in it, one for each band.</param>
/// <param name="range">Maps the levels, unless they go as amplitudes.</param>
internal sealed class OscRows(
    IPEndPoint target, EnvelopeTracker tracker, string stage, string? own, DecibelRange? range) : IRowObserver, IDisposable
{
    /// <summary>OSC allows no braces in an address, so this cannot be part of one.</summary>
    public const string Number = "{n}";

    private readonly OscSender _sender = new(target);
    private readonly string _envelope = own ?? $"{stage}/envelope";
    private readonly string _lower = $"{stage}/lower", _upper = $"{stage}/upper";
    private readonly string _onset = $"{(own ?? stage).Replace($"/{Number}", "").Replace(Number, "")}/onset";

    private readonly string[] _numbered = own is null || !own.Contains(Number, StringComparison.Ordinal)
        ? []
        : [.. Enumerable.Range(1, tracker.RowWidth).Select(n => own!.Replace(Number, $"{n}"))];

    public IPEndPoint Target => target;

    public long Failures => _sender.Failures;

    public void Observe(ReadOnlySpan<EnvelopePoint> row)
    {
        for (int i = 0; i < _numbered.Length; i++)
        {
            _sender.Send(_numbered[i], [Map(row[i].Envelope)]);
        }

        if (_numbered is [])
        {
            Send(_envelope, row, static point => point.Envelope);
        }

        if (own is null)
        {
            Send(_lower, row, static point => point.Lower);
            Send(_upper, row, static point => point.Upper);
        }
    }

    public void Observe(Onset onset) =>
        _sender.Send(_onset, tracker.Unlinked.IsOn ? [Map(onset.Level), onset.Channel + 1] : [Map(onset.Level)]);

    public void Dispose() => _sender.Dispose();

    private float Map(float amplitude) => range?.Map(amplitude) ?? amplitude;

    private void Send(string to, ReadOnlySpan<EnvelopePoint> row, Func<EnvelopePoint, float> select)
    {
        Span<float> values = stackalloc float[row.Length];
        for (int band = 0; band < row.Length; band++)
        {
            values[band] = Map(select(row[band]));
        }

        _sender.Send(to, values);
    }
}
