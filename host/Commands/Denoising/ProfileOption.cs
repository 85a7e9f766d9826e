using System.CommandLine;
using PadRealtime.Chains;
using PadRealtime.Denoising;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Denoising;

/// <summary><c>--profile</c>: a recording of the noise alone, or a stretch of the input that is.</summary>
internal sealed class ProfileOption() : InputFileOption(
    "--profile",
    "NOISE|START-END",
    "The noise alone: a recording at any rate, a stretch of the input in seconds, or a saved profile.")
{
    /// <summary>Reads a recording now. Returns what gives the profile for an input, which may be null.</summary>
    public Func<AudioInput?, NoiseProfile?> Read(ParseResult line, Screen screen, bool isUnlinked)
    {
        if (line.GetValue(this) is not { } text)
        {
            return _ => null;
        }

        if (!Path.Exists(text) && text.Contains('-') && text.All("0123456789-.,: s".Contains))
        {
            Gap stretch = UsageException.Blame(this, () => Gap.Parse(text.Replace(',', '.')));
            return input => Learn(
                input?.Reopen() ?? throw new UsageException($"--profile {text} needs a file as the input"),
                stretch,
                isUnlinked,
                $"{input.Name}, from {stretch.Start} to {stretch.End} s");
        }

        NoiseProfile profile = ModelFile.IsJson(text)
            ? ModelFile.Load<NoiseProfile>(text, NoiseProfile.Kind)
            : Learn(AudioInput.Open(text, screen.Warn), new Gap(0, double.MaxValue), isUnlinked, text);
        return _ => profile;
    }

    private static NoiseProfile Learn(AudioInput file, Gap stretch, bool isUnlinked, string name) =>
        DenoiserPreview.Study(file, stretch, isUnlinked).Profile
            ?? throw new PadException($"{name}: {ProfileLearner.TooShort}");
}
