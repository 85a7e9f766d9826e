using System.CommandLine;
using PadRealtime.Engine;

namespace PadRealtime.Host.Options;

/// <summary>A flag that turns on a processor's switch.</summary>
internal sealed class SwitchOption : Option<bool>
{
    private readonly Parameter _parameter;

    public SwitchOption(Parameter parameter)
        : base($"--{parameter.Id}") =>
        (_parameter, Description, Arity) = (parameter, parameter.Description, ArgumentArity.Zero);

    public void Apply(ParseResult line) => _parameter.Value = line.GetValue(this) ? 1 : 0;
}
