using System.Runtime.InteropServices;
using PadRealtime.Plugins;
using PadRealtime.Plugins.Adapter;
using PadRealtime.Plugins.Ladspa;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>An active instance of a native plugin, driven through LADSPA.</summary>
internal sealed unsafe class LadspaHost : IDisposable
{
    public const int MostFrames = 256;

    private readonly LadspaPlugin.Descriptor* _descriptor;
    private readonly nint _handle;
    private readonly Port[] _ports;
    private readonly float* _buffers;

    /// <param name="library">From <see cref="Load"/>.</param>
    /// <param name="plugin">Which plugin.</param>
    public LadspaHost(nint library, Plugin plugin)
    {
        var enter = (delegate* unmanaged<Exports.Format, nuint, LadspaPlugin.Descriptor*>)
            NativeLibrary.GetExport(library, "pad_enter");
        _descriptor = enter(Exports.Format.Ladspa, (nuint)Array.IndexOf(Suite.Plugins, plugin));
        _handle = _descriptor->Instantiate(_descriptor, new CULong(Timing.Rate));
        Channels = plugin.Channels;
        _ports = Port.List(plugin, plugin.Controls(new TextureFolder("")));
        _buffers = (float*)NativeMemory.AllocZeroed((nuint)(_ports.Length * MostFrames), sizeof(float));
        for (uint index = 0; index < _ports.Length; index++)
        {
            _buffers[index * MostFrames] = (float)_ports[index].Control.Declaration.Default;
            _descriptor->ConnectPort(_handle, new CULong(index), (nint)(_buffers + (index * MostFrames)));
        }

        _descriptor->Activate(_handle);
    }

    public int Channels { get; }

    /// <summary>Loads a copy of a build, so that it has a runtime and a collector that nothing has used.</summary>
    public static nint Load(string flavour)
    {
        string folder = Path.Combine(AppContext.BaseDirectory, "plugins", RuntimeInformation.RuntimeIdentifier);
        string copy = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        File.Copy(Path.Combine(folder, flavour), copy);
        nint library = NativeLibrary.Load(copy);
        File.Delete(copy);
        return library;
    }

    public void Set(string id, float value) =>
        _buffers[Array.FindIndex(_ports, port => port.Control.Id == id) * MostFrames] = value;

    /// <summary>Takes a block for each channel, one after the other.</summary>
    public void Run(ReadOnlySpan<float> input)
    {
        int frames = input.Length / Channels;
        for (int channel = 0; _ports[channel].Role == PortRole.AudioIn; channel++)
        {
            input.Slice(channel * frames, frames).CopyTo(new Span<float>(_buffers + (channel * MostFrames), frames));
        }

        _descriptor->Run(_handle, new CULong((uint)frames));
    }

    public void Dispose()
    {
        _descriptor->Cleanup(_handle);
        NativeMemory.Free(_buffers);
    }
}
