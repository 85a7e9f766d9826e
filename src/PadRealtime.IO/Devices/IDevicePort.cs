using PadRealtime.Engine;

namespace PadRealtime.IO.Devices;

/// <summary>
/// A run's end of a device, which outlives any one stream. One thread at a time serves it: the device's, or the
/// watchdog's while the device is lost.
/// </summary>
internal interface IDevicePort
{
    DeviceChoice Choice { get; }

    /// <summary>The run's format, which the device may not share.</summary>
    StreamFormat Format { get; }

    /// <summary>Builds, off the audio thread, the converter for a stream in the device's format.</summary>
    FormatConverter ConverterFor(StreamFormat deviceFormat);

    /// <summary>Takes captured frames or gives frames to play, on the audio thread.</summary>
    void Serve(Span<float> deviceSamples, FormatConverter converter);

    /// <summary>Lets time pass without a device.</summary>
    void StandIn(int frames);
}
