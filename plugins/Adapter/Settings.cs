namespace PadRealtime.Plugins.Adapter;

/// <summary>The values of one instance's controls. Any thread may read and set them.</summary>
internal sealed class Settings(Control[] controls)
{
    private readonly double[] _values = [.. controls.Select(control => control.Declaration.Default)];
    private readonly int _bypass = Array.FindIndex(controls, control => control.IsBypass);
    private int _changes, _revision;

    public Control[] Controls => controls;

    /// <summary>Rises whenever a live control changes.</summary>
    public int Changes => Volatile.Read(ref _changes);

    /// <summary>Rises whenever a control changes that needs a new processor.</summary>
    public int Revision => Volatile.Read(ref _revision);

    public bool IsBypassed => this[_bypass] != 0;

    /// <summary>Any number may be set; the nearest that the control takes is kept.</summary>
    public double this[int index]
    {
        get => Volatile.Read(ref _values[index]);
        set
        {
            value = controls[index].Fit(value);
            if (Interlocked.Exchange(ref _values[index], value) != value)
            {
                Interlocked.Increment(ref controls[index].Declaration.IsLive ? ref _changes : ref _revision);
            }
        }
    }

    /// <summary>Finds a control by its <see cref="Control.Number"/>; -1 when there is none.</summary>
    public int IndexOf(uint number)
    {
        int index = controls.Length - 1;
        while (index >= 0 && controls[index].Number != number)
        {
            index--;
        }

        return index;
    }
}
