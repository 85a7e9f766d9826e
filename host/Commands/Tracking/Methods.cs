using PadRealtime.Analysis;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>What the command line and the stored parameters call each <see cref="DemodulationMethod"/>.</summary>
internal static class Methods
{
    /// <summary>The default comes first.</summary>
    private static readonly (string Name, DemodulationMethod Method)[] All =
    [
        ("stepwise", DemodulationMethod.Stepwise),
        ("gppad1", DemodulationMethod.GpPad1),
        ("gppad2", DemodulationMethod.GpPad2),
        ("sppad", DemodulationMethod.SpPad),
        ("spad", DemodulationMethod.SPad),
        ("convex", DemodulationMethod.Convex),
        ("hilbert", DemodulationMethod.Hilbert),
        ("slp", DemodulationMethod.SquareLowPass),
    ];

    public static string[] Names => [.. All.Select(each => each.Name)];

    /// <summary>Those that have parameters.</summary>
    public static string[] Learning => [.. Names.Where(name => Named(name) != DemodulationMethod.Hilbert)];

    public static DemodulationMethod Named(string name) => All.Single(each => each.Name == name).Method;
}
