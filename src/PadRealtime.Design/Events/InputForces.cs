namespace PadRealtime.Design.Events;

/// <summary>
/// Turns an input's envelope into a model's forces. A fit puts some of an object's ringing into its forces, so each
/// rises with the input and falls no faster than the inferred one did. Only the constructor allocates.
/// </summary>
internal sealed class InputForces
{
    /// <summary>A tap of this amplitude and length peaks as the recording does.</summary>
    private const float TapAmplitude = 0.25f;

    private const int TapSteps = 8;

    /// <summary>An inferred blow is over at the first share of its peak, and a held one at the second.</summary>
    private const float BlowEnd = 0.03f, Spent = 1e-3f;

    private readonly float[] _gains, _retentions, _held;

    /// <param name="model">The event.</param>
    /// <param name="peak">Its <see cref="EventModel.Peak"/> under the inferred forces.</param>
    public InputForces(EventModel model, float peak)
    {
        _retentions = [.. model.Gestures.Select(gesture => Retention(gesture.Modulator))];
        _held = new float[_retentions.Length];
        float[] mixture = [.. model.Gestures.Select(gesture => gesture.Modulator.Max())];
        (float low, float high) = (0.01f, 100);
        while (high > 1.01 * low)
        {
            float scale = MathF.Sqrt(low * high);
            float[][] tap = [.. mixture.Select((force, r) => Tap(scale * force, _retentions[r]))];
            (low, high) = model.Peak(tap) < peak ? (scale, high) : (low, scale);
        }

        _gains = [.. mixture.Select(force => force * low / TapAmplitude)];
    }

    public void Reset() => Array.Clear(_held);

    /// <summary>Takes a step of the input's envelope, adds to the forces, and says whether any is acting.</summary>
    public bool AddTo(Span<float> forces, float drive)
    {
        bool isActing = false;
        for (int r = 0; r < forces.Length; r++)
        {
            _held[r] = Math.Max(drive, _held[r] > Spent * TapAmplitude ? _retentions[r] * _held[r] : 0);
            forces[r] += _gains[r] * _held[r];
            isActing |= _held[r] > 0;
        }

        return isActing;
    }

    /// <summary>The exponential with the same area as the modulator's fall from its peak.</summary>
    private static float Retention(float[] modulator)
    {
        float peak = modulator.Max();
        float area = modulator.SkipWhile(level => level < peak).TakeWhile(level => level > BlowEnd * peak).Sum();
        return area > 0 ? 1 - Math.Max(peak / area, 1f / BandEnvelopes.Rate) : 0;
    }

    private static float[] Tap(float force, float retention) =>
        [.. Enumerable.Range(0, BandEnvelopes.Rate / 4)
            .Select(step => force * MathF.Pow(retention, Math.Max(0, step - TapSteps)))];
}
