using System.CommandLine;

namespace PadRealtime.Host.Options;

/// <summary>An option that names files to read, which <see cref="OutputRules"/> lets no output replace.</summary>
internal interface INamesInputs;

/// <summary>One that names a single file.</summary>
internal class InputFileOption : Option<string>, INamesInputs
{
    public InputFileOption(string name, string helpName, string description)
        : base(name) => (HelpName, Description) = (helpName, description);
}
