using System.CommandLine;
using PadRealtime.Denoising;
using PadRealtime.Host.Denoising;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Chains;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Options;

/// <summary><c>--profile</c>: a recording of the noise alone, or a stretch of the input that is.</summary>
internal sealed class ProfileOption() : InputFileOption(
    "--profile",
    "NOISE|START-END",
    "The noise alone, for the denoiser to learn: a recording at any rate, or a stretch of the input in seconds.")
{
    /// <summary>Reads a recording now. Returns what gives the profile for an input, which may be null.</summary>
    public Func<Input?, NoiseProfile?> Read(ParseResult line, Screen screen, bool isUnlinked)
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

        NoiseProfile profile = Learn(AudioFile.Open(text, screen.Warn), new Gap(0, double.MaxValue), isUnlinked, text);
        return _ => profile;
    }

    private static NoiseProfile Learn(IAudioSource source, Gap stretch, bool isUnlinked, string name) =>
        FilePreview.Study(source, stretch, isUnlinked).Profile
            ?? throw new PadException($"{name}: {ProfileLearner.TooShort}");
}
