using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using PadRealtime.Analysis;
using PadRealtime.Host.Plots;
using PadRealtime.Host.Terminal;
using static PadRealtime.Host.Plots.PlotStyle;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary>The figure of <c>analyze</c>: each band alone in the top row, and the bands together below.</summary>
internal sealed class AnalysisPlot(ModulationAnalysis analysis, string title, string description)
{
    private const int PanelWidth = 420, PanelHeight = 370, HeadingHeight = 64, PanelsInRow = 3;
    private static readonly OxyColor Rust = OxyColor.FromRgb(200, 84, 24);
    private static readonly OxyColor[] Colours = [Blue, Rust, OxyColor.FromRgb(96, 168, 130)];

    private readonly IReadOnlyList<BandModulation> _bands = analysis.Bands;

    public void Write(Stream stream)
    {
        PlotModel[] panels = _bands.Count == 1
            ? [Levels(), Depths(), Timescales()]
            : [Levels(), Depths(), Timescales(), Correlation(), PrincipalComponents(), SlowFeatures()];
        double width = PanelsInRow * PanelWidth, height = HeadingHeight + (panels.Length / PanelsInRow * PanelHeight);
        var measurer = new PdfRenderContext(width, height, OxyColors.White);
        using var svg = new SvgRenderContext(
            stream, width, height, true, measurer, OxyColors.White, useVerticalTextAlignmentWorkaround: true);
        DrawHeading(Wording.Printable(Wording.Shorten(title, 100)), 16, Charcoal, 18, FontWeights.Bold);
        DrawHeading(description, 42, OxyColors.Gray, 13, FontWeights.Normal);
        foreach ((int i, IPlotModel panel) in panels.Index())
        {
            (int row, int column) = Math.DivRem(i, PanelsInRow);
            panel.Update(updateData: true);
            panel.Render(svg, new(column * PanelWidth, HeadingHeight + (row * PanelHeight), PanelWidth, PanelHeight));
        }

        svg.Complete();
        svg.Flush();

        void DrawHeading(string text, double top, OxyColor colour, double size, double weight) =>
            ((IRenderContext)svg).DrawText(new ScreenPoint(80, top), text, colour, Font, size, weight);
    }

    private static void DrawLine(PlotModel panel, IEnumerable<double> values, OxyColor colour, string? name = null)
    {
        var line = new LineSeries { Title = name, Color = colour, MarkerType = MarkerType.Circle, MarkerFill = colour };
        line.Points.AddRange(values.Select((value, band) => new DataPoint(band, value)));
        line.MarkerSize = line.Points.Count > 32 ? 1.5 : 2.5;
        panel.Series.Add(line);
    }

    private PlotModel Levels()
    {
        double[] levels = [.. _bands.Select(band => Wording.Decibels(band.Level))];
        double top = 10 * Math.Ceiling((levels.Max() + 1) / 10), bottom = 10 * Math.Floor((levels.Min() - 1) / 10);
        PlotModel panel = Panel("Level", "RMS (dBFS)", Math.Min(bottom, top - 30), top);
        DrawLine(panel, levels, Blue);
        return panel;
    }

    private PlotModel Depths()
    {
        double[] depths = [.. _bands.Select(band => band.Depth)];
        double top = Math.Max(1, 1.1 * depths.Max());
        PlotModel panel = Panel($"Modulation depth: mean {depths.Average():0.00}", "Deviation over mean", 0, top);
        DrawLine(panel, depths, Blue);
        return panel;
    }

    private PlotModel Timescales()
    {
        double[] decades = [.. _bands.Select(band => Math.Log10(band.TimescaleMs))];
        double bottom = Math.Min(0, decades.Min() - 0.1), top = Math.Max(3, decades.Max() + 0.1);
        PlotModel panel = Panel("Modulation time-scale", "Time-scale (ms)", bottom, top);
        panel.Axes[1].MajorStep = 1;
        panel.Axes[1].LabelFormatter = decade => $"{Math.Pow(10, decade):0.#}";
        DrawLine(panel, decades, Blue);
        return panel;
    }

    private PlotModel Correlation()
    {
        int count = _bands.Count;
        PlotModel panel = Panel("Correlation between bands", "Band centre (Hz)", -0.5, count - 0.5);
        LabelBands(panel.Axes[1]);
        panel.PlotMargins = new OxyThickness(72, 28, 50, 50);
        panel.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = OxyPalette.Interpolate(201, Rust, OxyColors.White, Blue),
            Minimum = -1.001,
            Maximum = 1.001,
            MajorStep = 0.5,
            MinorTickSize = 0,
        });

        // Viewers blur a stretched image, so each cell is many pixels wide to keep its edges.
        int pixels = 256 / count;
        double[,] cells = new double[count * pixels, count * pixels];
        for (int i = 0; i < cells.Length; i++)
        {
            (int x, int y) = Math.DivRem(i, count * pixels);
            cells[x, y] = analysis.Correlation[x / pixels][y / pixels];
        }

        panel.Series.Add(new HeatMapSeries
        {
            Data = cells,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
            X0 = -0.5,
            X1 = count - 0.5,
            Y0 = -0.5,
            Y1 = count - 0.5,
        });
        return panel;
    }

    private PlotModel PrincipalComponents() => Components(
        $"Principal components: {analysis.Dimensionality} explain 99%",
        "Weight",
        analysis.PrincipalComponents.Take(analysis.Dimensionality).Select(c => ($"{100 * c.Share:0}%", c.Weights)));

    private PlotModel SlowFeatures() => Components(
        "The slowest features",
        "Pattern",
        analysis.SlowFeatures.Select(feature => ($"{feature.TimescaleMs:0} ms", feature.Pattern)));

    private PlotModel Components(string caption, string name, IEnumerable<(string, IReadOnlyList<double>)> all)
    {
        (string Name, IReadOnlyList<double> Values)[] shown = [.. all.Take(Colours.Length)];
        double[] values = [0, 1e-3, .. shown.SelectMany(component => component.Values)];
        double range = values.Max() - values.Min();
        PlotModel panel = Panel(caption, name, values.Min() - (0.05 * range), values.Max() + (0.2 * range));
        panel.Legends.Add(new Legend
        {
            LegendOrientation = LegendOrientation.Horizontal,
            LegendPosition = LegendPosition.TopCenter,
            LegendMargin = 0,
        });
        foreach ((int i, (string label, IReadOnlyList<double> curve)) in shown.Index())
        {
            // The legend clips its last label, and a viewer's font may be wider than the one that was measured.
            DrawLine(panel, curve, Colours[i], $"{label}\u00A0\u00A0\u00A0");
        }

        return panel;
    }

    /// <summary>A panel with the bands along its foot.</summary>
    private PlotModel Panel(string caption, string name, double low, double high)
    {
        PlotModel panel = Model(new OxyThickness(72, 28, 12, 50));
        LabelBands(panel.AddAxis("Band centre (Hz)", AxisPosition.Bottom, -0.5, _bands.Count - 0.5));
        Axis axis = panel.AddAxis(name, AxisPosition.Left, low, high);
        (axis.MajorStep, axis.AxisTitleDistance) = (RoundStep((high - low) / 7), 18);
        panel.Annotations.Add(new Caption(caption, rise: 8) { FontWeight = FontWeights.Bold });
        return panel;
    }

    private void LabelBands(Axis axis)
    {
        (axis.MajorStep, axis.MajorGridlineStyle) = (Math.Ceiling(_bands.Count / 6.0), LineStyle.None);
        axis.LabelFormatter = band =>
            _bands[Math.Clamp((int)Math.Round(band), 0, _bands.Count - 1)].CentreHertz is { } hertz
                ? $"{hertz:0}"
                : "broadband";
    }
}
