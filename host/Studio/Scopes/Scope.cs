using System.Text.Json;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Scopes;

/// <summary>
/// Turns a deck's sound into what the page draws, on a tap's thread. Pages copy from it when they are ready to, so a
/// slow one only skips ahead.
/// </summary>
internal sealed class Scope : ITap
{
    /// <summary>Pieces are well under a column, so that the waveform lines up with its envelope.</summary>
    private const double PieceMilliseconds = 2;

    private readonly Lock _gate = new();
    private readonly Deck _deck;
    private readonly float[] _before, _after, _tracked;
    private readonly SpectrumScope _input, _output;
    private EnvelopeScope _envelopes;

    public Scope(Deck deck)
    {
        float[] Piece() => new float[deck.Format.FramesIn(PieceMilliseconds) * deck.Format.Channels];
        (_deck, _before, _after, _tracked) = (deck, Piece(), Piece(), Piece());
        (_input, _output) = (new SpectrumScope(deck.Format), new SpectrumScope(deck.Format));
        _envelopes = new EnvelopeScope(deck.Format, deck.Rig.Tracker);
    }

    public void Drain()
    {
        while (_deck.Feed.TryRead(_before, _after, _tracked))
        {
            lock (_gate)
            {
                if (!_envelopes.TryFollow(_deck.Rig.Tracker))
                {
                    _envelopes = new EnvelopeScope(_deck.Format, _deck.Rig.Tracker);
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

    public void Complete()
    {
        // Nothing is written.
    }

    public void Dispose()
    {
        // Nothing is open.
    }
}
