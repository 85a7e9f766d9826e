using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Studio.Scopes;
using PadRealtime.Hosting;
using PadRealtime.IO;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>
/// Plays the newest of a series of chains, and feeds the scopes. So a chain can be edited while the devices stay open.
/// The latency changes with the chain, so this reports none.
/// </summary>
internal sealed class ChainPlayer : Processor
{
    private readonly float[] _tracked;
    private readonly Lock _feeding = new();
    private volatile Chain _newest;
    private SideChainFeed[] _sideChains = [];

    /// <param name="stages">The first chain.</param>
    /// <param name="format">The sound's.</param>
    /// <param name="openSideChain">Gives a source for each stage that takes a side chain, if there is one.</param>
    public ChainPlayer(Processor[] stages, StreamFormat format, Func<IAudioSource>? openSideChain = null)
        : base("studio", "Plays a chain that can be replaced.")
    {
        (Feed, _tracked) = (new ScopeFeed(format), new float[ProcessorHost.PieceFrames * format.Channels]);
        Host = new ProcessorHost(_newest = Prepared(stages, format, openSideChain)) { Monitor = Show };
        Prepare(format);
    }

    public ProcessorHost Host { get; }

    public ScopeFeed Feed { get; }

    public Chain Newest => _newest;

    /// <summary>Has its own code compiled, by playing one that is thrown away.</summary>
    public static void Compile()
    {
        var player =
            new ChainPlayer([], new StreamFormat(StreamFormat.MinSampleRate, 1)) { Host = { IsBypassed = true } };
        WarmUp.Prepare(player, player.Format);
    }

    public void Replace(Processor[] stages, Func<IAudioSource>? openSideChain = null)
    {
        // Instruments wait for earlier stages, and so for the fade: a strike inside it would lose its attack.
        Chain next = Prepared(stages, Format, openSideChain);
        next.Prepare(Format, upstreamLatency: Format.FramesIn(ProcessorHost.FadeMilliseconds));
        Host.Replace(_newest = next);
    }

    public override void Work()
    {
        _newest.Work();
        lock (_feeding)
        {
            Array.ForEach(_sideChains, feed => feed.Drain());
        }
    }

    /// <summary>Lets go of the side chains' sound, once the run has ended.</summary>
    public void Close() => Connect([]);

    protected override int OnPrepare() => 0;

    protected override void OnProcess(Span<float> samples) => Host.Process(samples);

    private Chain Prepared(Processor[] stages, StreamFormat format, Func<IAudioSource>? openSideChain)
    {
        // The views are of what the last tracker hears, or else of the output.
        var probe = new Probe();
        Feed.Tracker = stages.OfType<EnvelopeTracker>().LastOrDefault();
        int place = Feed.Tracker is null ? stages.Length : Array.IndexOf(stages, Feed.Tracker);
        var chain = new Chain([.. stages[..place], probe, .. stages[place..]]);
        WarmUp.Prepare(chain, format);
        probe.Copy = _tracked;
        IEnumerable<SideChain> takers = stages.Select(stage => stage.SideChain).OfType<SideChain>();
        Connect(openSideChain is null
            ? []
            : [.. takers.Select(each => new SideChainFeed(openSideChain(), each, format))]);
        return chain;
    }

    /// <summary>The old feeds have read far enough ahead for their chain's fade.</summary>
    private void Connect(SideChainFeed[] feeds)
    {
        lock (_feeding)
        {
            Array.ForEach(_sideChains, feed => feed.Dispose());
            _sideChains = feeds;
        }
    }

    private void Show(ReadOnlySpan<float> dry, ReadOnlySpan<float> output) =>
        Feed.Write(dry, output, Host.IsBypassed ? dry : _tracked);

    private sealed class Probe() : Processor("probe", "Keeps a copy of what passes.")
    {
        public float[] Copy { get; set; } = [];

        protected override int OnPrepare() => 0;

        protected override void OnProcess(Span<float> samples) => samples.TryCopyTo(Copy);
    }
}
