using System.CommandLine;

namespace PadRealtime.Host.Options;

/// <summary>An argument that names sound, and not a model: the one thing that processed sound may replace.</summary>
internal sealed class SoundArgument(string name) : Argument<string[]>(name);
