using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using PadRealtime.Design.Spikes;
using PadRealtime.Host.Plots;
using static PadRealtime.Host.Plots.PlotStyle;

namespace PadRealtime.Host.Commands.Spikes;

/// <summary>A waveform over its spikes, as in figures 1 and 2 of Adiloglu et al. (2010).</summary>
internal static class SpikePlot
{
    private const int Columns = 1100;
    private const double SmallestRadius = 1.5, LargestRadius = 9;

    private static readonly OxyColor Ink = OxyColor.FromAColor(160, Blue);

    public static void Write(Stream stream, string heading, float[] sound, SpikeCode code)
    {
        PlotModel model = Model(new OxyThickness(80, 40, 24, 50));
        double start = code.Spikes.Select(spike => spike.Seconds).Append(0).Min();
        model.AddAxis("Time (s)", AxisPosition.Bottom, start - (0.01 * code.Seconds), code.Seconds);

        double peak = Math.Max(1e-6, sound.Max(Math.Abs));
        Axis level = model.AddAxis("Amplitude", AxisPosition.Left, -peak, peak);
        (level.StartPosition, level.MajorStep) = (0.74, RoundStep(peak / 2.5));
        model.Series.Add(Waveform(sound, code.SampleRate, Grey, level));
        model.Series.Add(Waveform(code.Render(code.SampleRate), code.SampleRate, Ink, level));
        model.Annotations.Add(new Caption(heading, rise: 14) { YAxisKey = level.Key, FontWeight = FontWeights.Bold });

        double top = Octaves(Math.Min(SpikeCode.HighestHertz, code.SampleRate / 2.0));
        Axis pitch = model.AddAxis("Frequency (Hz)", AxisPosition.Left, Octaves(SpikeCode.LowestHertz), top);
        (pitch.EndPosition, pitch.MajorStep) = (0.66, 1);
        pitch.LabelFormatter = octaves => $"{1000 * Math.Pow(2, octaves):0}";
        model.Series.Add(Dots(code.Spikes, pitch));
        model.Annotations.Add(
            new Caption("Above: the sound in grey, its code in blue. Below: a dot's area is a spike's amplitude.", 6)
            {
                YAxisKey = pitch.Key,
            });
        new SvgExporter { Width = 1200, Height = 720, UseVerticalTextAlignmentWorkaround = true }.Export(model, stream);
    }

    private static double Octaves(double hertz) => Math.Log2(hertz / 1000);

    private static LineSeries Waveform(float[] sound, int rate, OxyColor colour, Axis axis)
    {
        var line = new LineSeries { Color = colour, StrokeThickness = 1, YAxisKey = axis.Key };
        int frames = (sound.Length / Columns) + 1;
        foreach ((int column, float[] samples) in sound.Chunk(frames).Index())
        {
            double time = (double)column * frames / rate;
            line.Points.AddRange([new(time, samples.Min()), new(time, samples.Max())]);
        }

        return line;
    }

    private static ScatterSeries Dots(Spike[] spikes, Axis axis)
    {
        double loudest = spikes.Select(spike => Math.Abs(spike.Amplitude)).Append(float.Epsilon).Max();
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = Ink,
            YAxisKey = axis.Key,
        };
        dots.Points.AddRange(spikes.Select(spike => new ScatterPoint(
            spike.Seconds,
            Octaves(spike.Hertz),
            Math.Max(SmallestRadius, LargestRadius * Math.Sqrt(Math.Abs(spike.Amplitude) / loudest)))));
        return dots;
    }
}
