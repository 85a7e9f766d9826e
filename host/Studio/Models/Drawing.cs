using PadRealtime.Design.Modal;
using PadRealtime.IO;
using PadRealtime.IO.Setups;
using static System.FormattableString;
using static PadRealtime.Design.Modal.ModalModel;

namespace PadRealtime.Host.Studio.Models;

/// <summary>A modal stage's excitation as the page draws it: forces from 0 to 1, over equal steps of time.</summary>
internal sealed record Drawing(double Seconds, float[] Forces)
{
    private const int Steps = 200, MostSeconds = 10;
    private const double LeastSeconds = (double)Steps / StepRate, LargestForce = 1000;

    /// <summary>The stage's excitation, drawn or learnt. A learnt one is given room to be drawn over.</summary>
    public static Drawing Of(StageSetup stage)
    {
        float[]? drawn = stage.ModelIn<float[]>(Slots.Excitation);
        float[] curve = drawn ?? stage.ModelIn<ModalModel>(Slots.Modes)?.Excitation ?? [];
        int length = Math.Max(curve.Length, drawn is null ? StepRate : Steps);
        float peak = curve.Append(float.Epsilon).Max();
        return new Drawing((double)length / StepRate, [.. Enumerable.Range(0, Steps).Select(
            step => curve.Take(Edge(step)..Edge(step + 1)).DefaultIfEmpty().Max() / peak)]);

        int Edge(int step) => (int)((long)step * length / Steps);
    }

    /// <summary>
    /// The table that `pad modal play --excite` takes. A strike's modes are so sensitive that a long force would only
    /// hold them at the limiter, so the forces are scaled until the sound peaks as the learnt one does.
    /// </summary>
    public Material For(StageSetup stage)
    {
        if (Seconds is not (>= LeastSeconds and <= MostSeconds) || Forces is not { Length: > 0 and <= Steps }
            || !Forces.All(force => force is >= 0 and <= 1))
        {
            throw new PadException(
                $"a drawing is up to {Steps} forces from 0 to 1, over {LeastSeconds} to {MostSeconds} s");
        }

        ModalModel from = stage.ModelIn<ModalModel>(Slots.Modes) ?? throw new PadException("the stage has no model");
        ModalModel to = stage.ModelIn<ModalModel>(Slots.MorphModes) ?? from;
        float[] shape = ExcitationCsv.Read(Table(1));
        double goal = Peak(from.Excitation, to.Excitation, 1), scale = 1;

        // The response is linear, or nearly so, and a few corrections are enough.
        for (int round = 0; round < 4 && Peak(shape, shape, scale) is > 0 and double peak; round++)
        {
            scale = Math.Min(LargestForce, scale * goal / peak);
        }

        return Slots.Excitation.Read("drawn", Table(scale));

        double Peak(float[] onFrom, float[] onTo, double gain)
        {
            var modes = new ModeMorph(from, to, (float)stage.Values["amount"]);
            return Math.Sqrt(Enumerable.Range(0, Math.Max(onFrom.Length, onTo.Length) + 1).Max(step => modes
                .Step((float)gain * onFrom.ElementAtOrDefault(step), (float)gain * onTo.ElementAtOrDefault(step))
                .ToArray().Sum(amplitude => (double)amplitude * amplitude)));
        }
    }

    /// <summary>Each force holds for its step, so that a single one is a strike.</summary>
    private string Table(double scale) => "time,force\n" + string.Concat(Forces.Select((force, step) => Invariant(
        $"{Time(step)},{scale * force:G5}\n{Time(step + 1)},{scale * force:G5}\n")));

    private double Time(int step) => Math.Round(Seconds * step / Forces.Length, 6);
}
