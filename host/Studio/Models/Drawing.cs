using PadRealtime.Chains.Setups;
using PadRealtime.Design.Modal;
using PadRealtime.IO;
using static System.FormattableString;
using static PadRealtime.Design.Modal.ModalModel;

namespace PadRealtime.Host.Studio.Models;

/// <summary>A modal stage's excitation as the page draws it: forces from 0 to 1, over equal steps of time.</summary>
internal sealed record Drawing(double Seconds, float[] Forces)
{
    private const string Slot = "excitation";
    private const int Steps = 200, MostSeconds = 10;
    private const double LeastSeconds = (double)Steps / StepRate;

    /// <summary>The stage's excitation, drawn or learnt. A learnt one is given room to be drawn over.</summary>
    public static Drawing Of(StageSetup stage)
    {
        float[]? drawn = stage.Models.GetValueOrDefault(Slot)?.Model as float[];
        float[] curve = drawn ?? [.. (stage.Models.GetValueOrDefault("model")?.Model as ModalModel)?.Excitation ?? []];
        int length = Math.Max(curve.Length, drawn is null ? StepRate : Steps);
        float peak = curve.Append(float.Epsilon).Max();
        return new Drawing((double)length / StepRate, [.. Enumerable.Range(0, Steps).Select(
            step => curve.Take(Edge(step)..Edge(step + 1)).DefaultIfEmpty().Max() / peak)]);

        int Edge(int step) => (int)((long)step * length / Steps);
    }

    /// <summary>The stage with this as the table that `pad modal play --excite` takes, at a fitting level.</summary>
    public StageSetup ApplyTo(StageSetup stage)
    {
        if (Seconds is not (>= LeastSeconds and <= MostSeconds) || Forces is not { Length: > 0 and <= Steps }
            || !Forces.All(force => force is >= 0 and <= 1))
        {
            throw new PadException(
                $"a drawing is up to {Steps} forces from 0 to 1, over {LeastSeconds} to {MostSeconds} s");
        }

        return stage.Build() is ModalPlayer { Model: not null } player
            ? stage.With(Slot, "drawn", Table(player.ScaleFor(ExcitationCsv.Read(Table(1)))))
            : throw new PadException("the stage has no model");
    }

    /// <summary>Each force holds for its step, so that a single one is a strike.</summary>
    private string Table(double scale) => "time,force\n" + string.Concat(Forces.Select((force, step) => Invariant(
        $"{Time(step)},{scale * force:G5}\n{Time(step + 1)},{scale * force:G5}\n")));

    private double Time(int step) => Math.Round(Seconds * step / Forces.Length, 6);
}
