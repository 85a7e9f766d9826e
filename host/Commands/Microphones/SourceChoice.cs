using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary>Which real microphone to listen to, as they come and go. It is never the denoised one.</summary>
internal sealed class SourceChoice
{
    private string? _named, _lastDefault;

    /// <summary>The full name of the source that some words stand for.</summary>
    /// <exception cref="PadException">No source fits, or several do.</exception>
    public static string Find(string words, PulseSource[] all)
    {
        PulseSource[] real = Real(all);
        PulseSource[] matches = Array.FindAll(all, source => source.Name == words || source.Description == words);
        if (matches is [PulseSource own] && !real.Contains(own))
        {
            throw new PadException($"{words} is the denoised microphone, or comes from it; name a real one");
        }

        matches = matches.Length > 0 ? matches : Array.FindAll(real, source =>
            $"{source.Name} {source.Description}".Contains(words, StringComparison.OrdinalIgnoreCase));

        // A headset's name is in that of its output's monitor too.
        matches =
            matches.All(source => source.IsMonitor) ? matches : Array.FindAll(matches, source => !source.IsMonitor);
        return matches is [PulseSource only] ? only.Name : throw new PadException(matches.Length == 0
            ? $"no microphone is named '{words}'; the choices are {List(real)}"
            : $"several microphones match '{words}': {List(matches)}");
    }

    /// <summary>Keeps to one source, by its full name; or with an empty name, follows the default.</summary>
    public void Pin(string name) => _named = name.Length == 0 ? null : name;

    /// <summary>
    /// The named source if there is one. Otherwise the default, or the last real one to have been the default, or any
    /// other microphone. A monitor never stands in: that would send what the speakers play into the call.
    /// </summary>
    public PulseSource? Choose(PulseSource[] all, string defaultName, bool isStarting)
    {
        PulseSource[] real = Real(all);
        if (real.Any(source => source.Name == defaultName && (isStarting || !source.IsMonitor)))
        {
            _lastDefault = defaultName;
        }

        return Array.Find(real, source => source.Name == (_named ?? _lastDefault))
            ?? (_named is null ? Array.Find(real, source => !source.IsMonitor) : null);
    }

    private static PulseSource[] Real(PulseSource[] all) =>
        Array.FindAll(all, source => !VirtualSource.Includes(source, all));

    private static string List(PulseSource[] sources) =>
        string.Join(", ", sources.Select(source => $"{source.Name} ({source.Description})").DefaultIfEmpty("none"));
}
