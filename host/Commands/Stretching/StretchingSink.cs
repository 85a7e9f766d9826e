using System.Runtime.InteropServices;
using PadRealtime.Analysis;
using PadRealtime.Engine;
using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Stretching;

/// <summary>Stretches what is written to it. Given no window, it holds the opening back to choose one.</summary>
internal sealed class StretchingSink(IAudioSink output, StreamFormat format, double factor, double? window) : IAudioSink
{
    public const int OpeningSeconds = 10;

    private readonly List<float> _opening = [];
    private readonly int _second = format.SampleRate * format.Channels;
    private Stretcher? _stretcher;

    /// <summary>In ms, once it is known.</summary>
    public double? Window { get; private set; } = window;

    public void Write(ReadOnlySpan<float> samples)
    {
        if (_stretcher is not null)
        {
            output.Write(_stretcher.Process(samples));
            return;
        }

        _opening.AddRange(samples);
        if (Window is not null || _opening.Count >= OpeningSeconds * _second)
        {
            Start();
        }
    }

    public void Complete()
    {
        output.Write((_stretcher ?? Start()).Finish());
        output.Complete();
    }

    public void Dispose() => output.Dispose();

    private Stretcher Start()
    {
        ReadOnlySpan<float> opening = CollectionsMarshal.AsSpan(_opening);
        Window ??= Stretcher.ChooseWindow(opening[..Math.Min(opening.Length, OpeningSeconds * _second)], format);
        _stretcher = new Stretcher(format, factor, Window.Value);

        // In pieces, since the result of each is held whole.
        for (int start = 0; start < opening.Length; start += _second)
        {
            Write(opening.Slice(start, Math.Min(_second, opening.Length - start)));
        }

        return _stretcher;
    }
}
