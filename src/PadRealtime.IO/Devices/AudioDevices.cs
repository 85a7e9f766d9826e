using PadRealtime.IO.Devices.Miniaudio;
using PadRealtime.IO.Devices.PortAudio;
using PadRealtime.Threading;

namespace PadRealtime.IO.Devices;

/// <summary>Chooses the back end, and lists its devices.</summary>
public static class AudioDevices
{
    /// <summary>How long the sound system may take to answer before it counts as hung.</summary>
    public static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(15);

    /// <summary>Empty on a machine without sound devices.</summary>
    public static IReadOnlyList<AudioDevice> List() => Ask(null, (backend, _) => backend.Devices);

    /// <summary>
    /// Connects for one question, which is also told how to connect to the same back end again. Without
    /// <paramref name="connect"/>, the back end is the first that has devices.
    /// </summary>
    internal static T Ask<T>(Func<IAudioBackend>? connect, Func<IAudioBackend, Func<IAudioBackend>, T> question)
    {
        Task<T> answer = Background.Run(() =>
        {
            Func<IAudioBackend>[] choices = connect is null ? Backends() : [connect];
            for (int i = 0; ; i++)
            {
                using IAudioBackend backend = choices[i]();
                if (backend.Devices.Count > 0 || i == choices.Length - 1)
                {
                    return question(backend, choices[i]);
                }
            }
        });
        return answer.EndsWithin(AnswerTimeout)
            ? answer.GetAwaiter().GetResult()
            : throw new PadException("The sound system does not answer.");
    }

    private static Func<IAudioBackend>[] Backends() =>
        Environment.GetEnvironmentVariable("PAD_BACKEND")?.ToLowerInvariant() switch
        {
            null or "" when PortAudioApi.IsInstalled => [PortAudioBackend.Connect, MiniaudioBackend.Connect],
            null or "" or "miniaudio" => [MiniaudioBackend.Connect],
            "portaudio" => [PortAudioBackend.Connect],
            var other => throw new PadException($"PAD_BACKEND takes portaudio or miniaudio, not '{other}'."),
        };
}
