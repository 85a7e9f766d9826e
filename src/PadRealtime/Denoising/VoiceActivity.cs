namespace PadRealtime.Denoising;

/// <summary>Whether one frame of a <see cref="Denoiser"/>'s input holds a voice. Frames are 8 ms apart.</summary>
/// <param name="Time">The middle of the frame, in seconds on the input's clock.</param>
/// <param name="Probability">That it holds a voice, from 0 to 1.</param>
/// <param name="IsSpeech">Whether the gate is open: it stays so through the gaps between words.</param>
public readonly record struct VoiceActivity(double Time, float Probability, bool IsSpeech);
