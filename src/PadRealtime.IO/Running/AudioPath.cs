using System.Reflection;
using PadRealtime.IO.Devices;

namespace PadRealtime.IO.Running;

/// <summary>The runner's own code between a device and the processor.</summary>
internal static class AudioPath
{
    /// <summary>Has it compiled now, since a first call can outlast a callback.</summary>
    public static void Compile()
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            return;
        }

        const BindingFlags Own = BindingFlags.DeclaredOnly
            | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        Type[] types =
        [
            typeof(DeviceLine), typeof(FormatConverter), typeof(Resampler), typeof(CapturePort), typeof(PlaybackPort),
            typeof(DriftControl), typeof(MeteredProcessor), typeof(DurationHistogram), typeof(Recorder),
        ];
        foreach (MethodInfo method in types.SelectMany(type => type.GetMethods(Own)))
        {
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }
}
