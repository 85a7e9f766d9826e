using System.Text.Json;
using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Host.Studio.Scopes;

/// <summary>
/// The last seconds of a sound as columns: the waveform's extremes, the envelope with its interval, and the envelope
/// of each band. It tracks with the settings of a chain's track stage, or else with the defaults.
/// </summary>
internal sealed class EnvelopeScope
{
    public const int ColumnsPerSecond = 100, Columns = 8 * ColumnsPerSecond;

    private const int UsualBands = 32;

    private static readonly EnvelopeTracker Defaults = new();

    private readonly EnvelopeTracker _whole, _banded;
    private readonly Column[] _columns = new Column[Columns];
    private readonly float[] _bandPowers;
    private readonly EnvelopePoint[] _row;
    private float[] _copy = [];
    private (float Least, float Most) _extremes;
    private long _count;

    public EnvelopeScope(StreamFormat format, EnvelopeTracker? stage)
    {
        stage ??= Defaults;
        (_whole, _banded) = (Like(stage, bands: 1), Like(stage, BandsOf(stage)));
        (_banded.Low.Value, _banded.High.Value) = (stage.Low.Value, stage.High.Value);
        _whole.KeepOnsets = stage != Defaults;
        TryFollow(stage);
        _whole.Prepare(format);
        _banded.Prepare(format);
        _row = new EnvelopePoint[_banded.CentreFrequencies.Count];
        _bandPowers = new float[Columns * _row.Length];
    }

    /// <summary>Takes over a stage's live settings. Returns false if it differs in any other way.</summary>
    public bool TryFollow(EnvelopeTracker? stage)
    {
        stage ??= Defaults;
        for (int i = 0; i < stage.Parameters.Count; i++)
        {
            if (stage.Parameters[i].IsLive)
            {
                _whole.Parameters[i].Value = _banded.Parameters[i].Value = stage.Parameters[i].Value;
            }
        }

        return _whole.KeepOnsets == (stage != Defaults)
            && (stage.Method.Value, stage.Lag.Value, BandsOf(stage), stage.Low.Value, stage.High.Value)
            == (_banded.Method.Value, _banded.Lag.Value, _banded.Bands.Value, _banded.Low.Value, _banded.High.Value);
    }

    /// <summary>Takes less than a column of interleaved frames, and overwrites them.</summary>
    public void Add(Span<float> samples)
    {
        _copy = _copy.Length == samples.Length ? _copy : new float[samples.Length];
        samples.CopyTo(_copy);
        _banded.Process(_copy);
        _banded.TryReadRow(_row);

        // A tracker delays its sound, so that each row comes out with the waveform that it describes.
        _whole.Process(samples);
        foreach (float sample in samples)
        {
            _extremes = (Math.Min(_extremes.Least, sample), Math.Max(_extremes.Most, sample));
        }

        EnvelopePoint point = default;
        if (_whole.TryReadRow(new Span<EnvelopePoint>(ref point)))
        {
            int column = (int)(_count++ % Columns);
            (_columns[column], _extremes) = (new Column(_extremes.Least, _extremes.Most, point), (0, 0));
            for (int band = 0; band < _row.Length; band++)
            {
                _bandPowers[(column * _row.Length) + band] = _row[band].Envelope * _row[band].Envelope;
            }

            // An onset is ready with the row of its time, or at the shortest lags with the next.
            while (_whole.TryReadOnset(out _))
            {
                _columns[column].HasOnset = true;
            }
        }
    }

    /// <summary>Writes the columns after the cursor. <c>centres</c> tells the page to start afresh.</summary>
    public void Write(Utf8JsonWriter json, ref Cursor cursor)
    {
        if (cursor.Scope != this)
        {
            cursor = new Cursor(this, 0);
            json.WriteStartArray("centres");
            _banded.CentreFrequencies.ToList().ForEach(hertz => json.WriteNumberValue(Math.Round(hertz)));
            json.WriteEndArray();
        }

        json.WriteStartArray("columns");
        for (long next = Math.Max(cursor.Count, _count - Columns); next < _count; next++)
        {
            int column = (int)(next % Columns);
            (float least, float most, EnvelopePoint point, bool hasOnset) = _columns[column];
            json.WriteStartObject();
            json.WriteNumber("least", least);
            json.WriteNumber("most", most);
            json.WriteNumber("envelope", JsonLevels.Finite(point.Envelope));
            json.WriteNumber("lower", JsonLevels.Finite(point.Lower));
            json.WriteNumber("upper", JsonLevels.Finite(point.Upper));
            json.WriteBoolean("hasOnset", hasOnset);
            json.WriteDecibels("bands", _bandPowers.AsSpan(column * _row.Length, _row.Length));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        cursor = new Cursor(this, _count);
    }

    private static double BandsOf(EnvelopeTracker stage) => stage.Bands.Value > 1 ? stage.Bands.Value : UsualBands;

    private static EnvelopeTracker Like(EnvelopeTracker stage, double bands) => new()
    {
        Method = { Value = stage.Method.Value },
        Lag = { Value = stage.Lag.Value },
        Bands = { Value = bands },
        Rate = { Value = ColumnsPerSecond },
    };

    /// <summary>How much of which scope a page has had.</summary>
    internal readonly record struct Cursor(EnvelopeScope? Scope, long Count);

    private record struct Column(float Least, float Most, EnvelopePoint Point, bool HasOnset = false);
}
