using System.CommandLine;
using PadRealtime.Denoising;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Options;

/// <summary><c>--profile</c>: a recording of the noise alone.</summary>
internal sealed class ProfileOption()
    : InputFileOption("--profile", "NOISE", "A recording of the noise alone, at any rate, for the denoiser to learn.")
{
    public NoiseProfile? Read(ParseResult line, Screen screen)
    {
        if (line.GetValue(this) is not { } path)
        {
            return null;
        }

        using IAudioSource source = AudioFile.Open(path, screen.Warn);
        var learner = new ProfileLearner(source.Format);
        float[] piece = new float[4096 * source.Format.Channels];
        while (source.Read(piece) is > 0 and int frames)
        {
            learner.Add(piece.AsSpan(0, frames * source.Format.Channels));
        }

        return learner.Profile ?? throw new PadException($"{path}: {ProfileLearner.TooShort}");
    }
}
