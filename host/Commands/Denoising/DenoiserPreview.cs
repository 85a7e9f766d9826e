using PadRealtime.Chains;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.IO;
using PadRealtime.IO.Running;
using PadRealtime.Repair;

namespace PadRealtime.Host.Commands.Denoising;

/// <summary>What a denoiser can learn from a file before it starts, which it cannot from a stream.</summary>
internal static class DenoiserPreview
{
    /// <summary>Gives the floor under a file's first word to a denoiser that will hear the file as it is.</summary>
    public static void Prime(AudioInput input, IEnumerable<Processor> stages)
    {
        Processor? first =
            stages.FirstOrDefault(
                stage => stage is not (GapMarker or Repairer or EnvelopeTracker or ChannelComparison));
        if (first is Denoiser { Keep.IsOn: false, Profile: null } denoiser && input.Reopen() is { } file)
        {
            denoiser.Preview(Study(file, new Gap(0, ProfileLearner.OpeningSeconds), denoiser.Unlinked.IsOn));
        }
    }

    /// <summary>Reads a stretch of a file, and disposes of it.</summary>
    public static ProfileLearner Study(AudioInput file, Gap stretch, bool isUnlinked)
    {
        using (file)
        {
            IAudioSource source = file.Source!;
            (int rate, int channels) = source.Format;
            var learner = new ProfileLearner(source.Format, isUnlinked);
            float[] piece = new float[4096 * channels];
            for (long at = 0; at < stretch.End * rate && source.Read(piece) is > 0 and int frames; at += frames)
            {
                int Place(double seconds) => (int)Math.Clamp((seconds * rate) - at, 0, frames) * channels;
                learner.Add(piece.AsSpan(Place(stretch.Start)..Place(stretch.End)));
            }

            return learner;
        }
    }
}
