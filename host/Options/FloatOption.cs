using System.CommandLine;

namespace PadRealtime.Host.Options;

/// <summary><c>--float</c>, for a command whose output can peak above its input.</summary>
internal sealed class FloatOption : Option<bool>
{
    public const string Advice = "--float has room for the peaks";

    public FloatOption()
        : base("--float") =>
        (Description, Arity) = ("Writes 32-bit float, which has room for peaks above full scale.", ArgumentArity.Zero);
}
