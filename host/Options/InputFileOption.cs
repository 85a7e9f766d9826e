using System.CommandLine;

namespace PadRealtime.Host.Options;

/// <summary>An option that names a file to read, which <see cref="OutputRules"/> lets no output replace.</summary>
internal class InputFileOption : Option<string>
{
    public InputFileOption(string name, string helpName, string description)
        : base(name) => (HelpName, Description) = (helpName, description);
}
