namespace PadRealtime.IO.Running;

/// <summary>Passes messages on in order, without making the sender wait for a terminal that may be blocked.</summary>
internal sealed class Messenger(Action<string>? notify)
{
    private readonly Lock _order = new();
    private Task _last = Task.CompletedTask;

    public void Send(string message)
    {
        lock (_order)
        {
            _last = _last.ContinueWith(
                _ => notify?.Invoke(message),
                CancellationToken.None,
                TaskContinuationOptions.LongRunning,
                TaskScheduler.Default);
        }
    }

    /// <summary>Waits a moment for the messages sent so far.</summary>
    public void Flush() => _last.EndsWithin(TimeSpan.FromSeconds(1));
}
