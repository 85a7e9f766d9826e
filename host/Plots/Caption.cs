using OxyPlot;
using OxyPlot.Annotations;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Plots;

/// <summary>Literal text above a panel. OxyPlot's own titles would read <c>_{</c> in a file name as markup.</summary>
/// <param name="text">What it says.</param>
/// <param name="rise">Pixels from the top of the panel to the foot of the text.</param>
internal sealed class Caption(string text, double rise) : Annotation
{
    public override OxyRect GetClippingRect() => OxyRect.Everything;

    public override void Render(IRenderContext rc) => rc.DrawText(
        new ScreenPoint(PlotModel.PlotArea.Left, YAxis!.Transform(YAxis.ActualMaximum) - rise),
        Wording.Printable(text),
        ActualTextColor,
        ActualFont,
        ActualFontSize,
        ActualFontWeight,
        verticalAlignment: VerticalAlignment.Bottom);
}
