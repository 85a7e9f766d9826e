using OxyPlot;
using OxyPlot.Axes;

namespace PadRealtime.Host.Plots;

/// <summary>The look that every figure shares.</summary>
internal static class PlotStyle
{
    public const string Font = "Helvetica, Arial, sans-serif";

    public static readonly OxyColor Grey = OxyColor.FromRgb(184, 192, 200);
    public static readonly OxyColor Blue = OxyColor.FromRgb(11, 83, 148);
    public static readonly OxyColor Amber = OxyColor.FromRgb(250, 196, 110);
    public static readonly OxyColor Charcoal = OxyColor.FromRgb(60, 66, 74);
    private static readonly OxyColor Grid = OxyColor.FromRgb(234, 237, 240);

    public static PlotModel Model(OxyThickness margins) => new()
    {
        Background = OxyColors.White,
        TextColor = Charcoal,
        DefaultFont = Font,
        DefaultFontSize = 13,
        PlotAreaBorderThickness = new OxyThickness(0),
        PlotMargins = margins,
    };

    /// <summary>The least of 1, 2, 5, 10, 20... that is no smaller than <paramref name="step"/>.</summary>
    public static double RoundStep(double step)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return decade * (step / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    public static LinearAxis AddAxis(
        this PlotModel model, string name, AxisPosition position, double minimum, double maximum)
    {
        var axis = new LinearAxis
        {
            Key = name,
            Title = name,
            Position = position,
            Minimum = minimum,
            Maximum = maximum,
            AxisTitleDistance = position == AxisPosition.Left ? 26 : 10,
            AxislineStyle = LineStyle.Solid,
            AxislineColor = Charcoal,
            TicklineColor = Charcoal,
            MinorTickSize = 0,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = Grid,
        };
        model.Axes.Add(axis);
        return axis;
    }
}
