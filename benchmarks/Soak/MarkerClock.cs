using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using PadRealtime.Threading;

namespace PadRealtime.Benchmarks.Soak;

/// <summary>Notes, by one clock, when markers reach a virtual microphone and when they reach its speaker.</summary>
internal sealed class MarkerClock(Stopwatch clock)
{
    /// <summary>A marker that has not come out by now is lost.</summary>
    private const double MostSeconds = 0.9;

    private readonly ConcurrentQueue<double> _played = [], _heard = [];

    /// <summary>When each marker went in, and how long it took to come out, if it did.</summary>
    public IEnumerable<(double Time, double? Delay)> Journeys => _played.Select(time => (
        time, _heard.Select(heard => (double?)(heard - time)).FirstOrDefault(delay => delay is > 0 and < MostSeconds)));

    /// <summary>Listens until the server stops.</summary>
    public void Watch(VirtualMicrophone server)
    {
        (Stream microphone, Stream speaker) = (server.Monitor("mic"), server.Monitor("speaker"));
        Background.Run(() => Listen(microphone, _played));
        Background.Run(() => Listen(speaker, _heard));
    }

    private void Listen(Stream monitor, ConcurrentQueue<double> times)
    {
        (Markers markers, byte[] bytes) = (new(), new byte[1 << 16]);
        for (int count; (count = monitor.Read(bytes)) > 0;)
        {
            // The last sample of a read is the one that has just arrived.
            double now = clock.Elapsed.TotalSeconds;
            ReadOnlySpan<float> samples = MemoryMarshal.Cast<byte, float>(bytes.AsSpan(0, count));
            foreach (int start in markers.FindIn(samples))
            {
                times.Enqueue(now - ((double)(samples.Length - start) / VirtualMicrophone.SampleRate));
            }
        }
    }
}
