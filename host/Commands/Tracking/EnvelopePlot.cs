using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using PadRealtime.Envelopes;
using PadRealtime.Host.Plots;
using PadRealtime.Host.Terminal;
using static PadRealtime.Host.Plots.PlotStyle;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>The figure of <c>track</c>, <c>demodulate</c> and <c>cascade</c>: panels over one time axis.</summary>
internal sealed class EnvelopePlot(PlotRecorder recorder, string title, string settings, double seconds)
{
    private const double RangeDecibels = 70;

    private readonly IReadOnlyList<double> _centres = recorder.Centres;
    private readonly PlotModel _model = Model(new OxyThickness(84, 80, recorder.Centres.Count > 1 ? 84 : 20, 52));

    /// <summary>False for a method that gives none, so that the captions do not promise one.</summary>
    public bool HasInterval { get; init; } = true;

    /// <summary>A cascade's modulators, whose panels take the place of the envelope's.</summary>
    public IReadOnlyList<(string Description, PlotRecorder Values)> Modulators { get; init; } = [];

    public void Write(Stream stream)
    {
        (double unit, string name) = seconds > 600 ? (60, "min") : (1, "s");
        Axis time = _model.AddAxis($"Time ({name})", AxisPosition.Bottom, 0, Math.Max(seconds, 0.001));
        time.LabelFormatter = value => $"{value / unit:0.####}";
        time.MajorStep = unit * RoundStep(time.Maximum / unit / 12);
        time.MajorGridlineStyle = LineStyle.None;

        string interval = HasInterval ? ", and its 95% interval" : "";
        if (_centres.Count == 0)
        {
            double bottom = Modulators.Count > 0 ? Slot(0).Bottom : 0.54;
            string panel = DrawWaveform(bottom, "Waveform, with the envelope (local RMS) above and below");
            DrawLine(panel, Band(0), point => point.Envelope);
            DrawLine(panel, Band(0), point => -point.Envelope);
            if (Modulators.Count == 0)
            {
                DrawLevel(0.46, Band(0), $"Envelope{interval.TrimStart(',')}");
            }

            DrawModulators();
        }
        else
        {
            int loudest = Enumerable.Range(0, _centres.Count).MaxBy(band => Band(band).Sum(point => point.Envelope));
            DrawWaveform(0.82, "Waveform");
            DrawBands(0.3, 0.76);
            string centre = Wording.Frequency(_centres[loudest]);
            DrawLevel(0.24, Band(loudest), $"The strongest band, {centre}{interval}");
        }

        DrawHeading();
        var exporter = new SvgExporter
        {
            Width = 1200,
            Height = _centres.Count == 0 ? Math.Max(640, 310 + (170 * Modulators.Count)) : 860,
            UseVerticalTextAlignmentWorkaround = true, // Not every viewer knows dominant-baseline.
        };
        exporter.Export(_model, stream);
    }

    /// <summary>A whole number of tens of decibels, at or above every amplitude.</summary>
    private static double Ceiling(IEnumerable<float> amplitudes) =>
        10 * Math.Ceiling(Wording.Decibels(amplitudes.Append(1e-6f).Max()) / 10);

    private EnvelopePoint[] Band(int band) =>
        [.. Enumerable.Range(0, recorder.Columns).Select(column => recorder.At(column, band))];

    private void DrawHeading()
    {
        string top = _model.Axes.First(axis => axis.Position == AxisPosition.Left).Key;
        _model.Annotations.Add(new Caption(Wording.Shorten(title, 100), rise: 54)
        {
            YAxisKey = top,
            FontSize = 18,
            FontWeight = FontWeights.Bold,
        });
        _model.Annotations.Add(new Caption(settings, rise: 34) { YAxisKey = top, TextColor = OxyColors.Gray });
    }

    private string DrawWaveform(double bottom, string caption)
    {
        double peak = recorder.Waveform.Select(column => Math.Max(column.High, -column.Low)).Append(0).Max();
        double limit = peak > 0 ? 1.05 * peak : 1;
        bool marksOnsets = recorder.Onsets.Count is > 0 and <= PlotRecorder.MostOnsets;
        caption += marksOnsets ? "; triangles mark onsets" : "";
        Axis axis = AddPanel("Amplitude", caption, (bottom, 1), (-limit, limit));
        axis.MajorStep = RoundStep(limit / 3);
        DrawArea(axis.Key, recorder.Waveform, Grey);
        if (marksOnsets)
        {
            var marks = new ScatterSeries { YAxisKey = axis.Key, MarkerType = MarkerType.Triangle, MarkerFill = Blue };
            marks.Points.AddRange(recorder.Onsets.Select(onset => new ScatterPoint(onset.Time, -0.92 * limit, 4)));
            _model.Series.Add(marks);
        }

        return axis.Key;
    }

    private void DrawLevel(double top, EnvelopePoint[] points, string caption)
    {
        // The envelope sets the scale, since the interval in a long gap may be far wider than anything of interest.
        double ceiling = Ceiling(points.Select(point => 1.4f * point.Envelope));
        double quietest = Wording.Decibels(points.Select(point => point.Lower).DefaultIfEmpty().Min());
        double floor = Math.Clamp(10 * Math.Floor(quietest / 10), ceiling - RangeDecibels, ceiling - 10);
        Axis axis = AddPanel("Level (dBFS)", caption, (0, top), (floor, ceiling));
        axis.MajorStep = RoundStep((ceiling - floor) / 7);
        DrawArea(
            axis.Key,
            points.Select(point => (point.Time, Wording.Decibels(point.Lower), Wording.Decibels(point.Upper))),
            Amber);
        DrawLine(axis.Key, points, point => Wording.Decibels(point.Envelope));
    }

    /// <summary>Where a panel of a cascade goes, counting from the waveform's.</summary>
    private (double Bottom, double Top) Slot(int index) =>
        (1 - ((index + 0.78) / (Modulators.Count + 0.78)), 1 - (index / (Modulators.Count + 0.78)));

    private void DrawModulators()
    {
        foreach ((int level, (string description, PlotRecorder values)) in Modulators.Index())
        {
            EnvelopePoint[] points = [.. Enumerable.Range(0, values.Columns).Select(column => values.At(column, 0))];
            double top = 1.05 * points.Max(point => point.Envelope);
            Axis axis = AddPanel($"Modulator {level + 1}", description, Slot(level + 1), (0, top));
            axis.MajorStep = RoundStep(top / 4);
            DrawLine(axis.Key, points, point => point.Envelope);
        }
    }

    private void DrawBands(double bottom, double top)
    {
        int bands = _centres.Count, columns = recorder.Columns;
        Axis axis = AddPanel("Band centre (Hz)", $"Envelopes of {bands} bands", (bottom, top), (-0.5, bands - 0.5));
        axis.MajorStep = Math.Ceiling(bands / 10.0);
        axis.LabelFormatter = band => $"{_centres[Math.Clamp((int)Math.Round(band), 0, bands - 1)]:0}";
        double ceiling = Ceiling(Enumerable.Range(0, bands).SelectMany(Band).Select(point => point.Envelope));
        _model.Axes.Add(new LinearColorAxis
        {
            Title = "Level (dBFS)",
            Position = AxisPosition.Right,
            Palette = OxyPalettes.Inferno(256),
            StartPosition = bottom,
            EndPosition = top,
            Minimum = ceiling - RangeDecibels,
            Maximum = ceiling,
            MajorStep = 10,
            MinorTickSize = 0,
            AxisTitleDistance = 22,
        });

        // Viewers blur a stretched image, so each band is several pixels high to keep its edges.
        int pixelsPerBand = Math.Max(2, 128 / bands);
        double[,] levels = new double[Math.Max(2, columns), bands * pixelsPerBand];
        for (int x = 0; x < levels.GetLength(0); x++)
        {
            for (int y = 0; y < levels.GetLength(1); y++)
            {
                float envelope = columns == 0 ? 0 : recorder.At(Math.Min(x, columns - 1), y / pixelsPerBand).Envelope;
                levels[x, y] = Wording.Decibels(envelope);
            }
        }

        _model.Series.Add(new HeatMapSeries
        {
            YAxisKey = axis.Key,
            Data = levels,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
            X1 = seconds,
            Y0 = axis.Minimum,
            Y1 = axis.Maximum,
        });
    }

    private void DrawLine(string panel, EnvelopePoint[] points, Func<EnvelopePoint, double> height)
    {
        var line = new LineSeries { YAxisKey = panel, Color = Blue, StrokeThickness = 1.1, MinimumSegmentLength = 0.5 };
        line.Points.AddRange(points.Select(point => new DataPoint(point.Time, height(point))));
        _model.Series.Add(line);
    }

    private void DrawArea(string panel, IEnumerable<(double Time, double Low, double High)> columns, OxyColor colour)
    {
        var area = new AreaSeries
        {
            YAxisKey = panel,
            Color = colour,
            Fill = colour,
            StrokeThickness = 0.6,
            MinimumSegmentLength = 0.5,
        };
        foreach ((double time, double low, double high) in columns)
        {
            area.Points.Add(new DataPoint(time, high));
            area.Points2.Add(new DataPoint(time, low));
        }

        _model.Series.Add(area);
    }

    private LinearAxis AddPanel(string name, string caption, (double, double) place, (double Low, double High) range)
    {
        LinearAxis axis = _model.AddAxis(name, AxisPosition.Left, range.Low, range.High);
        (axis.StartPosition, axis.EndPosition) = place;
        _model.Annotations.Add(new Caption(caption, rise: 6) { YAxisKey = axis.Key, FontWeight = FontWeights.Bold });
        return axis;
    }
}
