using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// Divides each band of each channel by its envelope. Holding a lag of every band would take hundreds of megabytes, so
/// it holds the input and filters it a second time, each band early by its own delay.
/// </summary>
internal sealed class CarrierDivider
{
    private readonly TrackerLayout _layout;
    private readonly float[] _input;
    private readonly GammatoneLanes[] _filters;
    private readonly (int Frames, Mask Lanes)[][] _leads;
    private readonly float[] _frame;
    private readonly int _slots;
    private long _frames;

    public CarrierDivider(TrackerLayout layout)
    {
        _layout = layout;
        int channels = layout.Format.Channels;
        Width = channels * layout.Bands;
        _slots = layout.Lag + 1;
        _input = new float[_slots * channels];
        _filters = GammatoneLanes.Bank(layout.Filters, channels);
        _leads = new (int, Mask)[layout.Groups][];
        for (int group = 0; group < _leads.Length; group++)
        {
            _leads[group] = Distinct(Min(layout.Delays(group), All(layout.LagHops)) * layout.Hop);
        }

        // The spare lanes of the last group spill past the frame.
        _frame = new float[Width + Floats.Count];
    }

    /// <summary>Samples in a frame of carriers: every band of the first channel, then of the next.</summary>
    public int Width { get; }

    /// <summary>The last frame of carriers, and a vector of padding.</summary>
    public ReadOnlySpan<float> Frame => _frame;

    public void Reset()
    {
        Array.Clear(_input);
        GammatoneLanes.Reset(_filters);
        _frames = 0;
    }

    /// <summary>Takes one frame of input, and finds the carriers of the frame a lag earlier, if any.</summary>
    /// <param name="frame">The input.</param>
    /// <param name="inferences">One for all the channels, or one for each.</param>
    public bool Step(ReadOnlySpan<float> frame, EnvelopeInference[] inferences)
    {
        for (int channel = 0; channel < frame.Length; channel++)
        {
            float sample = frame[channel];
            float offset = inferences[channel % inferences.Length].Meter.OffsetOf(channel / inferences.Length);
            _input[Index(_frames, channel)] = Processor.IsSound(sample) ? sample - offset : 0;
        }

        long due = _frames++ - _layout.Lag;
        for (int channel = 0; channel < frame.Length; channel++)
        {
            for (int group = 0; group < _leads.Length; group++)
            {
                Floats band = Floats.Zero;
                foreach ((int frames, Mask lanes) in _leads[group])
                {
                    band = Select(lanes, All(_input[Index(due + frames, channel)]), band);
                }

                band = _filters.Length == 0 ? band : _filters[(channel * _leads.Length) + group].Next(band);
                Floats envelope = inferences[channel % inferences.Length].History.At(due, group).Envelope;
                Where(Vector.GreaterThan(envelope, Floats.Zero), band / envelope)
                    .CopyTo(_frame, (channel * _layout.Bands) + (group * Floats.Count));
            }
        }

        return due >= 0;
    }

    private int Index(long frame, int channel) =>
        ((int)((frame + _slots) % _slots) * _layout.Format.Channels) + channel;
}
