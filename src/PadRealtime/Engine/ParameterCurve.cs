namespace PadRealtime.Engine;

/// <summary>
/// A parameter's course in time. Numbers run straight between the points, and hold beyond the ends. A switch, a word
/// or a button changes at its point.
/// </summary>
internal sealed class ParameterCurve(Parameter parameter, (double Seconds, double Value)[] points)
{
    private readonly double _before = parameter.Value;
    private int _passed;

    public Parameter Parameter => parameter;

    private bool IsStepped => parameter.IsChoice || parameter.IsButton;

    public void Reset()
    {
        _passed = 0;
        parameter.Value = parameter.IsButton || (IsStepped && points[0].Seconds > 0) ? _before : points[0].Value;
    }

    public void MoveTo(double seconds)
    {
        for (; _passed < points.Length && points[_passed].Seconds <= seconds; _passed++)
        {
            parameter.Value = points[_passed].Value;
        }

        if (!IsStepped && _passed > 0 && _passed < points.Length
            && (points[_passed - 1], points[_passed]) is var (from, to) && IsNumber(from.Value) && IsNumber(to.Value))
        {
            double value = double.Lerp(from.Value, to.Value, (seconds - from.Seconds) / (to.Seconds - from.Seconds));
            parameter.Value =
                Math.Clamp(parameter.IsInteger ? Math.Round(value) : value, parameter.Minimum, parameter.Maximum);
        }
    }

    private bool IsNumber(double value) => value >= parameter.Minimum && value <= parameter.Maximum;
}
