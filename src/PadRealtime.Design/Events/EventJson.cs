using PadRealtime.Design.Forces;
using PadRealtime.Storage;
using static PadRealtime.Design.Events.BandEnvelopes;

namespace PadRealtime.Design.Events;

/// <summary>The stored form of an <see cref="EventModel"/>. Any values within these limits play safely.</summary>
internal static class EventJson
{
    public const string Format = "padrealtime.event";

    private const int Version = 2;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static EventModel Read(string json) => JsonField.Read(json, Format, Version, Model);

    /// <summary>A model that needs nothing of version 2 keeps to version 1, which earlier releases can read.</summary>
    public static string Write(EventModel model) => JsonWriter.Write(
        Format, model is { Attack: null, Glide: [] } ? 1 : Version, json =>
        {
            WriteVersion1(json, model);
            _ = model.Attack is not { } attack ? json : json.Object("attack", json => json
                .Number("step", attack.Step).Rows("amplitudes", attack.Amplitudes, "G3"));
            _ = model.Glide.Length == 0 ? json : json.Numbers("glide_semitones", model.Glide, "0.##");
        });

    private static void WriteVersion1(JsonWriter json, EventModel model) => json
        .Number("start_seconds", (double)model.StartSteps / Rate)
        .Object("dynamics", json => ForceJson.Write(json, model.Dynamics))
        .Objects("carriers", model.Carriers, (json, carrier) => WriteLoud(json, carrier)
            .Number("noise_hz", carrier.NoiseHertz, "0.#")
            .Number("noise_spread_hz", carrier.NoiseSpread, "0.#")
            .Objects("tones", carrier.Tones, (json, tone) => json
                .Number("hz", tone.Hertz, "0.##").Number("share", tone.Share, "0.####")))
        .Objects("forces", model.Gestures, (json, gesture) => json
            .Object("slow", json => Write(json, gesture.Slow))
            .Object("detail", json => Write(json, gesture.Detail))
            .Numbers("values", gesture.Force.Select(Limit), "G4")
            .Numbers("modulator", gesture.Modulator.Select(Limit), "G4"));

    private static JsonWriter WriteLoud(JsonWriter json, Carrier carrier) => carrier.Loud is var (envelope, share)
        ? json.Object("loud", json => json.Number("envelope", envelope, "G3").Number("noise_share", share, "0.####"))
        : json;

    private static EventModel Model(JsonField root)
    {
        ForceModel dynamics = ForceJson.Read(root["dynamics"]);
        if (dynamics.StepRate != Rate)
        {
            throw new FormatException($"dynamics.step_rate must be {Rate}");
        }

        Gesture[] gestures = root["forces"].Items(dynamics.ForceCount, dynamics.ForceCount, ReadGesture);
        Carrier[] carriers = root["carriers"].Items(dynamics.Bands.Length, dynamics.Bands.Length, ReadCarrier);
        int start = (int)Math.Round(root["start_seconds"].Double(0, EventModel.MostSeconds) * Rate);
        return gestures.Any(gesture => gesture.Force.Length != gestures[0].Force.Length || gesture.Force.Length == 0)
            ? throw new FormatException("forces must all have the same number of values, and at least one")
            : new EventModel(start, dynamics, gestures, carriers)
            {
                Attack = root.Optional("attack") is not { } attack ? null : new Attack(
                    attack["step"].Whole(0, gestures[0].Force.Length),
                    attack["amplitudes"].Items(
                        Attack.Steps, Attack.Steps, row => row.Numbers(carriers.Length, 0, 1000))),
                Glide = root.Optional("glide_semitones")
                    ?.Numbers(gestures[0].Force.Length, -Glide.MostSemitones, Glide.MostSemitones) ?? [],
            };
    }

    private static Gesture ReadGesture(JsonField field)
    {
        float[] force = field["values"].Items(0, EventModel.MostSteps, item => item.Number(0, ForceModel.LargestForce));
        float[] modulator = field["modulator"].Numbers(force.Length, 0, ForceModel.LargestForce);
        return new Gesture(force, modulator, ReadProcess(field["slow"]), ReadProcess(field["detail"]));
    }

    private static LogProcess ReadProcess(JsonField field) => new(
        field["deviation"].Number(0, LogProcess.MostDeviation),
        field["steps"].Number(LogProcess.LeastTimescale, LogProcess.MostTimescale));

    private static Carrier ReadCarrier(JsonField field) => new(
        field["tones"].Items(0, Carrier.MostTones, tone => new Tone(Hertz(tone["hz"]), tone["share"].Number(0, 1))),
        Hertz(field["noise_hz"]),
        Hertz(field["noise_spread_hz"]))
    {
        Loud = field.Optional("loud") is { } loud
            ? (loud["envelope"].Number(0, 1000), loud["noise_share"].Number(0, 1))
            : null,
    };

    private static float Hertz(JsonField field) => field.Number(Carrier.LeastHertz, Carrier.MostHertz);

    private static void Write(JsonWriter json, LogProcess process) =>
        json.Number("deviation", process.Deviation, "G4").Number("steps", process.Timescale, "G4");

    private static float Limit(float force) => Math.Min(force, ForceModel.LargestForce);
}
