using System.CommandLine;
using PadRealtime.Host.Streaming;
using PadRealtime.IO;

namespace PadRealtime.Host.Options;

/// <summary><c>--float</c>, for a command whose output can peak above its input.</summary>
internal sealed class FloatOption : Option<bool>
{
    public FloatOption()
        : base("--float") =>
        (Description, Arity) = ("Writes 32-bit float, which has room for peaks above full scale.", ArgumentArity.Zero);

    public SampleEncoding Read(ParseResult line, Input input) =>
        line.GetValue(this) ? SampleEncoding.Float32 : input.Encoding;
}
