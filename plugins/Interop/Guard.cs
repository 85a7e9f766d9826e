using System.Text;

namespace PadRealtime.Plugins.Interop;

/// <summary>
/// An exception that leaves an export or a thread ends the host, so each runs its work through here.
/// </summary>
internal static partial class Guard
{
    public static TResult Call<TState, TResult>(TState state, TResult failure, Func<TState, TResult> work)
    {
        try
        {
            return work(state);
        }
        catch (Exception error)
        {
            Report(error.Message);
            return failure;
        }
    }

    /// <summary>Returns whether the work was done.</summary>
    public static bool Try<TState>(TState state, Action<TState> work) => Call((state, work), false, static call =>
    {
        call.work(call.state);
        return true;
    });

    public static void Run<TState>(TState state, Action<TState> work) => Try(state, work);

    /// <summary>For the audio thread, which must not log, nor allocate a delegate even once.</summary>
    public static unsafe bool TryQuietly<TState>(TState state, delegate*<TState, void> work)
    {
        try
        {
            work(state);
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }

    /// <summary>Standard error is the one log that every host has.</summary>
    public static void Report(string problem)
    {
        string line = $"PadRealtime: {problem}\n";
        if (OperatingSystem.IsWindows())
        {
            Console.Error.Write(line);
            return;
        }

        // On Unix, Console would take over the host's terminal and its signals.
        byte[] bytes = Encoding.UTF8.GetBytes(line);
        _ = Write(2, bytes, bytes.Length);
    }

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);
}
