using PadRealtime.Design.Voices;

namespace PadRealtime.Design.Tests.Voices;

public sealed class NoteLearnerTests
{
    private const int Rate = 16_000;

    [Theory]
    [InlineData(30.5, 192_000, 1, 0)]
    [InlineData(110, 8_000, 0.15, 0)]
    [InlineData(441.3, 44_100, 1, 0.015)]
    [InlineData(777, 8_000, 1, 0)]
    [InlineData(4186, 48_000, 1, 0)]
    public void ANoteGivesItsPitchLevelAndShapeFromPhaseZero(double hertz, int rate, double fundamental, double vibrato)
    {
        double Shape(double cycles) => (fundamental * Math.Sin(Math.Tau * cycles))
            + Math.Cos(2 * Math.Tau * cycles) + (0.3 * Math.Sin((3 * Math.Tau * cycles) + 1));
        double Cycles(double time) =>
            0.37 + (hertz * (time + (vibrato * Math.Sin(Math.Tau * 6 * time) / Math.Tau / 6)));
        float[] sound = Make(rate, i => 0.2 + (i < rate / 4 ? 0 : 0.1 * Shape(Cycles((double)i / rate))));
        float[] truth = Make(256, i => Shape(i / 256.0));

        VoiceNote note = NoteLearner.Learn(sound.Plus(White(rate, 1, 0.0005)), rate, default);

        Assert.Equal(0, VoiceModel.Semitones(hertz, note.Hertz), 0.03);
        Assert.Equal(0.1 * truth.Rms(), note.Level, 0.003);
        Assert.All(note.Cycles, cycle => Assert.InRange(TextureSounds.Correlation(truth, cycle), 0.99, 1.001));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    public void AMissingFundamentalAndDamagedSamplesLeaveThePitch(double seconds)
    {
        float[] sound = Tone((int)(seconds * Rate), 400, Rate).Plus(Tone((int)(seconds * Rate), 600, Rate));
        (sound[500], sound[900]) = (float.NaN, float.PositiveInfinity);

        Assert.Equal(200, NoteLearner.Learn(sound, Rate, default).Hertz, 0.5);
    }

    [Theory]
    [InlineData("noise", "unpitched")]
    [InlineData("rumble", "unpitched")]
    [InlineData("offset", "silent")]
    [InlineData("tune", "not one steady note")]
    [InlineData("whistle", "outside 30 to 4200 Hz")]
    [InlineData("blip", "too short")]
    public void WhatIsNotANoteIsRefusedWithTheReason(string kind, string reason)
    {
        float[] sound = kind switch
        {
            "noise" => White(Rate, 1),
            "rumble" => SmoothProcess(Rate, 40, 1),
            "offset" => Make(Rate, _ => 0.5),
            "tune" => [.. Tone(Rate / 2, 300, Rate), .. Tone(Rate / 2, 400, Rate)],
            "whistle" => Tone(Rate, 5000, Rate),
            _ => Tone(Rate / 20, 300, Rate),
        };

        Exception error = Assert.Throws<InvalidDataException>(() => NoteLearner.Learn(sound, Rate, default));
        Assert.Contains(reason, error.Message);
    }
}
