namespace PadRealtime.Design.Landscapes;

/// <summary>A point of a landscape, or the step between two.</summary>
internal readonly record struct Place(double X, double Y)
{
    /// <summary>The limit on each coordinate's size.</summary>
    public const double Farthest = 1000;

    public double Length => Math.Sqrt(Dot(this));

    public static Place operator -(Place a, Place b) => new(a.X - b.X, a.Y - b.Y);

    public static Place operator *(double scale, Place a) => new(scale * a.X, scale * a.Y);

    public double Dot(Place other) => (X * other.X) + (Y * other.Y);

    public double Cross(Place other) => (X * other.Y) - (Y * other.X);

    /// <summary>As <c>--at</c> takes it, and without the tail that a float from OSC has as a double.</summary>
    public override string ToString() => FormattableString.Invariant($"{X:G7},{Y:G7}");
}
