using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>A processor whose parameters follow an instance's controls.</summary>
internal sealed class ControlledProcessor(Processor inner, Settings settings) : Processor(inner.Id, inner.Description)
{
    private readonly Parameter?[] _parameters = [.. settings.Controls.Select(
        control => control.IsBypass || control.Slot is not null
            ? null
            : inner.Parameters.FirstOrDefault(parameter => parameter.Id == control.Id))];

    private int _seenChanges;

    public Processor Inner => inner;

    /// <summary>Null for one that was given something learnt.</summary>
    public Recipe? Recipe { get; init; }

    /// <summary>Whether a switch has ever been on, since that is how learning starts.</summary>
    public bool MayHaveLearnt { get; private set; }

    public override int Tail => inner.Tail;

    protected override int OnPrepare()
    {
        // A spare is prepared already, for the same settings.
        Follow(liveOnly: inner.Format == Format);
        if (inner.Format != Format)
        {
            inner.Prepare(Format, upstreamLatency: 0);
        }

        return inner.Latency;
    }

    protected override void OnReset()
    {
        Follow(liveOnly: true);
        inner.Reset();
    }

    protected override void OnProcess(Span<float> samples)
    {
        if (settings.Changes != _seenChanges)
        {
            Follow(liveOnly: true);
        }

        inner.Process(samples);
    }

    /// <summary>A host's knob always has a value, so one at its default counts as never having been set.</summary>
    private void Follow(bool liveOnly)
    {
        _seenChanges = settings.Changes;
        for (int index = 0; index < _parameters.Length; index++)
        {
            if (_parameters[index] is { } parameter && (parameter.IsLive || !liveOnly))
            {
                parameter.Value = settings[index];
                MayHaveLearnt |= parameter is { IsSwitch: true, IsOn: true };
                if (parameter.Value == parameter.Default)
                {
                    parameter.Unset();
                }
            }
        }
    }
}
