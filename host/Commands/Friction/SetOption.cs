using System.CommandLine;
using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.Host.Options;

namespace PadRealtime.Host.Commands.Friction;

/// <summary><c>--set NAME=VALUE</c>, for a processor with too many parameters to give each an option.</summary>
internal sealed class SetOption : Option<string[]>
{
    private readonly Processor _processor;

    public SetOption(Processor processor)
        : base("--set")
    {
        (_processor, HelpName, Arity) = (processor, "NAME=VALUE", ArgumentArity.OneOrMore);
        Description = "Sets a parameter; repeat it for others. " + string.Concat(processor.Parameters.Select(
            each => $"\n{each.Id}: {each.Description} [{each.Range}; default: {each.Format(each.Default)}]"));
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)];
    }

    public void Apply(ParseResult line)
    {
        try
        {
            ChainText.Configure(_processor, line.GetValue(this) ?? [], Name);
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
