using System.Diagnostics;
using System.Runtime.InteropServices;
using PadRealtime.IO;
using static PadRealtime.Host.Commands.Microphones.PulseApi;

namespace PadRealtime.Host.Commands.Microphones;

/// <param name="Name">What programs call it.</param>
/// <param name="Description">What people call it.</param>
/// <param name="IsMonitor">Whether it hears what an output plays.</param>
/// <param name="Master">For a filter, the source that it is made from.</param>
internal sealed record PulseSource(string Name, string Description, bool IsMonitor, string? Master = null);

internal sealed record PulseModule(uint Index, string Name, string Arguments);

/// <summary>
/// A connection to PulseAudio, or to PipeWire through its PulseAudio service, for one thread. Each call waits for its
/// answer, and throws <see cref="PadException"/> if the server has gone.
/// </summary>
internal sealed unsafe class PulseServer : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly nint _loop, _context, _self;
    private readonly List<PulseSource> _sources = [];
    private readonly List<PulseModule> _modules = [];
    private string _defaultSource = "";
    private uint _loaded;
    private bool _hasChanged;

    public PulseServer()
    {
        if (!NativeLibrary.TryLoad(Library, out _))
        {
            throw new PadException($"{Library} is not installed, and both PulseAudio and PipeWire need it");
        }

        (_loop, _self) = (pa_mainloop_new(), GCHandle.ToIntPtr(GCHandle.Alloc(this)));
        _context = pa_context_new(pa_mainloop_get_api(_loop), "pad");
        _ = pa_context_connect(_context, server: 0, NoAutospawn, spawning: 0);
        RunUntil(() => pa_context_get_state(_context) == ContextReady, Timeout);
        if (pa_context_get_state(_context) != ContextReady)
        {
            Dispose();
            throw new PadException("no sound server answers; start PulseAudio, or PipeWire with pipewire-pulse");
        }
    }

    private string LastError => Text(pa_strerror(pa_context_errno(_context)));

    public string DefaultSource()
    {
        Await(pa_context_get_server_info(_context, &OnServer, _self));
        return _defaultSource;
    }

    public PulseSource[] Sources()
    {
        _sources.Clear();
        Await(pa_context_get_source_info_list(_context, &OnSource, _self));
        return [.. _sources];
    }

    public PulseModule[] Modules()
    {
        _modules.Clear();
        Await(pa_context_get_module_info_list(_context, &OnModule, _self));
        return [.. _modules];
    }

    public void Load(string module, string arguments)
    {
        Await(pa_context_load_module(_context, module, arguments, &OnLoaded, _self));
        if (_loaded == NoIndex)
        {
            throw new PadException($"the sound server refuses {module}: {LastError}");
        }
    }

    /// <summary>One that has already gone is no error.</summary>
    public void Unload(PulseModule module) => Await(pa_context_unload_module(_context, module.Index, 0, 0));

    /// <summary>Has <see cref="WaitForChange"/> hear of the sources and of the default.</summary>
    public void Subscribe()
    {
        pa_context_set_subscribe_callback(_context, &OnChange, _self);
        Await(pa_context_subscribe(_context, SourceEvents | ServerEvents, 0, 0));
    }

    /// <summary>Whether anything has changed since the last call. The server's end counts.</summary>
    public bool WaitForChange(TimeSpan most)
    {
        RunUntil(() => _hasChanged, most);
        (bool hasChanged, _hasChanged) = (_hasChanged, false);
        return hasChanged || pa_context_get_state(_context) != ContextReady;
    }

    public void Dispose()
    {
        pa_context_disconnect(_context);
        pa_context_unref(_context);
        pa_mainloop_free(_loop);
        GCHandle.FromIntPtr(_self).Free();
    }

    private static PulseServer Of(nint state) => (PulseServer)GCHandle.FromIntPtr(state).Target!;

    private static string Text(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    [UnmanagedCallersOnly]
    private static void OnServer(nint context, ServerInfo* info, nint state) =>
        Of(state)._defaultSource = info == null ? "" : Text(info->DefaultSource);

    [UnmanagedCallersOnly]
    private static void OnSource(nint context, SourceInfo* info, int isEnd, nint state)
    {
        if (info != null)
        {
            string? master = Marshal.PtrToStringUTF8(pa_proplist_gets(info->Properties, "device.master_device"));
            Of(state)._sources.Add(
                new(Text(info->Name), Text(info->Description), info->MonitorOfSink != NoIndex, master));
        }
    }

    [UnmanagedCallersOnly]
    private static void OnModule(nint context, ModuleInfo* info, int isEnd, nint state)
    {
        if (info != null)
        {
            Of(state)._modules.Add(new(info->Index, Text(info->Name), Text(info->Arguments)));
        }
    }

    [UnmanagedCallersOnly]
    private static void OnLoaded(nint context, uint index, nint state) => Of(state)._loaded = index;

    [UnmanagedCallersOnly]
    private static void OnChange(nint context, int change, uint index, nint state) => Of(state)._hasChanged = true;

    private void Await(nint operation)
    {
        bool isAnswered = false;
        if (operation != 0)
        {
            isAnswered = RunUntil(() => pa_operation_get_state(operation) != OperationRunning, Timeout);
            pa_operation_cancel(operation);
            pa_operation_unref(operation);
        }

        if (!isAnswered || pa_context_get_state(_context) != ContextReady)
        {
            throw new PadException("the sound server has stopped answering");
        }
    }

    /// <summary>False if the time runs out or the connection fails first.</summary>
    private bool RunUntil(Func<bool> isDone, TimeSpan most)
    {
        long start = Stopwatch.GetTimestamp();
        while (!isDone())
        {
            TimeSpan left = most - Stopwatch.GetElapsedTime(start);
            if (left <= TimeSpan.Zero || pa_context_get_state(_context) > ContextReady
                || pa_mainloop_prepare(_loop, (int)left.TotalMicroseconds) < 0
                || pa_mainloop_poll(_loop) < 0
                || pa_mainloop_dispatch(_loop) < 0)
            {
                return false;
            }
        }

        return true;
    }
}
