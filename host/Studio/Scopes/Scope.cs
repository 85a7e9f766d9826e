using System.Text.Json;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Scopes;

/// <summary>
/// Turns a player's sound into what the page draws, on a tap's thread. Pages copy from it when they are ready to, so a
/// slow one only skips ahead.
/// </summary>
internal sealed class Scope : ITap
{
    /// <summary>Pieces are well under a column, so that the waveform lines up with its envelope.</summary>
    private const double PieceMilliseconds = 2;

    private readonly Lock _gate = new();
    private readonly ScopeFeed _feed;
    private readonly float[] _before, _after, _tracked;
    private readonly SpectrumScope _input, _output;
    private EnvelopeScope _envelopes;

    public Scope(ScopeFeed feed)
    {
        float[] Piece() => new float[feed.Format.FramesIn(PieceMilliseconds) * feed.Format.Channels];
        (_feed, _before, _after, _tracked) = (feed, Piece(), Piece(), Piece());
        (_input, _output) = (new SpectrumScope(feed.Format), new SpectrumScope(feed.Format));
        _envelopes = new EnvelopeScope(feed.Format, feed.Tracker);
    }

    public void Drain()
    {
        while (_feed.TryRead(_before, _after, _tracked))
        {
            lock (_gate)
            {
                if (!_envelopes.TryFollow(_feed.Tracker))
                {
                    _envelopes = new EnvelopeScope(_feed.Format, _feed.Tracker);
                }

                _input.Add(_before);
                _output.Add(_after);
                _envelopes.Add(_tracked);
            }
        }
    }

    /// <summary>Writes the spectra, and the columns that a page has not yet had, as members of an object.</summary>
    public void Write(Utf8JsonWriter json, ref EnvelopeScope.Cursor cursor)
    {
        lock (_gate)
        {
            _envelopes.Write(json, ref cursor);
            json.WriteNumber("lowestHertz", SpectrumScope.LowestHertz);
            json.WriteNumber("highestHertz", _input.HighestHertz);
            json.WriteDecibels("before", _input.Powers);
            json.WriteDecibels("after", _output.Powers);
            json.WriteBoolean("isClipping", _output.IsClipping);
        }
    }
}
