namespace PadRealtime.Design.Landscapes;

/// <summary>A point of a landscape, or the step between two.</summary>
public readonly record struct Place(double X, double Y)
{
    /// <summary>The limit on each coordinate's size.</summary>
    public const double Farthest = 1000;

    internal double Length => Math.Sqrt(Dot(this));

    /// <summary>The step from b to a.</summary>
    public static Place operator -(Place a, Place b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>A step, scaled.</summary>
    public static Place operator *(double scale, Place a) => new(scale * a.X, scale * a.Y);

    internal double Dot(Place other) => (X * other.X) + (Y * other.Y);

    internal double Cross(Place other) => (X * other.Y) - (Y * other.X);

    /// <summary>As <c>--at</c> takes it, and without the tail that a float from OSC has as a double.</summary>
    public override string ToString() => FormattableString.Invariant($"{X:G7},{Y:G7}");
}
