namespace PadRealtime.Host.Studio;

/// <summary>The states that undo and redo lead to. Changes that belong to one gesture make one step.</summary>
internal sealed class History<T>
    where T : class
{
    private const int MostSteps = 100;

    private readonly List<T> _past = [], _future = [];
    private string? _gesture;

    public bool CanUndo => _past.Count > 0;

    public bool CanRedo => _future.Count > 0;

    /// <summary>Rises with every change, undo and redo.</summary>
    public long Changes { get; private set; }

    /// <param name="before">The state that is about to change.</param>
    /// <param name="gesture">Names a drag, or a key that is held; null for a change that stands alone.</param>
    public void Remember(T before, string? gesture = null)
    {
        if (gesture is null || gesture != _gesture)
        {
            _past.Add(before);
            _past.RemoveRange(0, Math.Max(0, _past.Count - MostSteps));
        }

        _future.Clear();
        (_gesture, Changes) = (gesture, Changes + 1);
    }

    /// <summary>The state to go back to, if there is one.</summary>
    public T? Undo(T present) => Step(_past, _future, present);

    /// <summary>The state that the last undo left, unless there has been a change since.</summary>
    public T? Redo(T present) => Step(_future, _past, present);

    private T? Step(List<T> from, List<T> to, T present)
    {
        if (from is not [.., T next])
        {
            return null;
        }

        from.RemoveAt(from.Count - 1);
        to.Add(present);
        (_gesture, Changes) = (null, Changes + 1);
        return next;
    }
}
