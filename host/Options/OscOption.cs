using System.CommandLine;
using System.Net;
using PadRealtime.IO.Osc;

namespace PadRealtime.Host.Options;

/// <summary>An option that names an OSC peer.</summary>
internal sealed class OscOption : Option<string>
{
    private readonly bool _isLocal;

    private OscOption(string name, string helpName, string description, bool isLocal)
        : base(name) => (HelpName, Description, _isLocal) = (helpName, description, isLocal);

    public static OscOption Send(string what = "each row") => new(
        "--osc", "HOST:PORT", $"Sends {what} over OSC. A file is then read in real time.", isLocal: false);

    public static OscOption Listen() => new(
        "--osc-listen",
        "[HOST:]PORT",
        "Takes /pad/PROCESSOR/PARAMETER changes, from this machine only unless HOST is given. "
            + "A file is then read in real time.",
        isLocal: true);

    public IPEndPoint? Read(ParseResult line) => line.GetValue(this) is { } text ? Parse(text) : null;

    private IPEndPoint Parse(string text)
    {
        IPEndPoint peer = UsageException.Blame(this, () => OscEndpoint.Parse(text));
        return peer.Port != 0 || _isLocal ? peer : throw new UsageException($"{Name}: nothing can be sent to port 0");
    }
}
