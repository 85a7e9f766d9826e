using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.Hosting;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;
using PadRealtime.Threading;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary>
/// One real microphone through a chain into the <see cref="VirtualSource"/>. Both streams are tied to their devices, so
/// the server cannot move either to the speakers, or to the denoised microphone itself.
/// </summary>
internal sealed class Relay : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Runner _runner;
    private readonly Task _running;

    /// <exception cref="PadException">A device cannot be opened.</exception>
    public Relay(string source, Setup setup)
    {
        (Source, Setup) = (source, setup);
        var microphone = Microphone.FindOnPulse(source);
        Chain chain = setup.Build();
        WarmUp.Prepare(chain, microphone.Format, isControlled: false);
        _runner = new Runner(new AudioInput(microphone), chain) { Speaker = Speaker.FindOnPulse(VirtualSource.Feed) };
        _running = Background.Run(() => _runner.Run(_stop.Token));
        SpinWait.SpinUntil(() => Statistics.Frames > 0 || HasFailed, TimeSpan.FromSeconds(3));
    }

    public string Source { get; }

    public Setup Setup { get; }

    public RunStatistics Statistics => _runner.Statistics;

    public bool HasFailed => _running.IsCompleted;

    public void Dispose()
    {
        _stop.Cancel();
        _running.EndsWithin(TimeSpan.FromSeconds(3));
        _runner.Dispose();
    }
}
