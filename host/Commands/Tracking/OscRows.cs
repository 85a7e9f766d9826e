using System.Net;
using PadRealtime.Envelopes;
using PadRealtime.IO.Osc;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Sends each row as three messages under the tracker's address, with one float a band.</summary>
internal sealed class OscRows(IPEndPoint target, string address) : IRowObserver, IDisposable
{
    private readonly OscSender _sender = new(target);
    private readonly string _envelope = $"{address}/envelope", _lower = $"{address}/lower", _upper = $"{address}/upper";

    public IPEndPoint Target => target;

    public long Failures => _sender.Failures;

    public void Observe(ReadOnlySpan<EnvelopePoint> row)
    {
        Send(_envelope, row, static point => point.Envelope);
        Send(_lower, row, static point => point.Lower);
        Send(_upper, row, static point => point.Upper);
    }

    public void Dispose() => _sender.Dispose();

    private void Send(string to, ReadOnlySpan<EnvelopePoint> row, Func<EnvelopePoint, float> select)
    {
        Span<float> values = stackalloc float[row.Length];
        for (int band = 0; band < row.Length; band++)
        {
            values[band] = select(row[band]);
        }

        _sender.Send(to, values);
    }
}
