namespace PadRealtime.Tests.Shared.Scenes;

/// <summary>Synthetic sounds that a denoiser should keep. Each starts at a given time, which may be negative.</summary>
internal static class Foregrounds
{
    /// <summary>Phrases of syllables: a gliding voice through moving formants, between fricatives and stops.</summary>
    public static float[] Speech(this Studio studio, double start)
    {
        float[] track = new float[Studio.Length];
        double usualPitch = studio.Around(85, 260), size = Math.Pow(usualPitch / 120, 0.25) * studio.Between(0.9, 1.1);
        double tilt = studio.Between(0.7, 1.5), pace = studio.Between(0.75, 1.3);
        Func<double, double> melody = studio.Wander(studio.Seconds, 0.22);
        Func<double, double> jitter = studio.Wander(studio.Seconds, 0.012);
        Func<double, double> jaw = studio.Wander(studio.Seconds, 0.09), tongue = studio.Wander(studio.Seconds, 0.11);
        Func<double, double> stress = studio.Wander(studio.Seconds, 0.08);
        double range = studio.Between(0.05, 0.2), roughness = studio.Around(0.003, 0.015);
        double breath = studio.Around(0.003, 0.04);
        for (double time = start, phraseEnd = start + studio.Between(1, 4); time < studio.Seconds;)
        {
            double loudness = Studio.Amplitude(studio.Spread(4) - (8 * Math.Exp(3 * (time - phraseEnd))));
            if (studio.Chance(0.65))
            {
                bool isStop = studio.Chance(0.45);
                double length = pace * (isStop ? studio.Between(0.02, 0.06) : studio.Between(0.05, 0.14));
                double level = loudness * Studio.Amplitude(studio.Between(-30, -8));
                double centre = isStop ? studio.Around(800, 5000) : studio.Around(2800, 7500);
                time += isStop ? studio.Between(0.02, 0.07) : 0;
                studio.Burst(track, time, length, centre, centre * studio.Between(0.3, 0.9), t =>
                    level * (isStop ? Math.Exp(-3 * t / length) : Math.Sin(Math.PI * t / length)));
                time += 0.9 * length;
            }

            double onset = time, seconds = pace * studio.Around(0.07, 0.4), attack = studio.Around(0.008, 0.05);
            double release = studio.Around(0.02, 0.09), nasalFrom = studio.Chance(0.35) ? 0.6 * seconds : seconds;
            double Shape(double t) => loudness * Studio.Amplitude(2.5 * stress(onset + t))
                * Math.Pow(Math.Sin(Math.PI / 2 * Math.Clamp(Math.Min(t / attack, (seconds - t) / release), 0, 1)), 2);
            (double At, double Level, double First, double Second, double Closure) now = (-1, 0, 0, 0, 0);
            studio.Harmonics(
                track,
                onset,
                seconds,
                80,
                t => usualPitch * Math.Exp((range * melody(onset + t)) + (roughness * jitter(onset + t))),
                (t, harmonic, hertz) =>
                {
                    if (t != now.At)
                    {
                        double closure = Math.Clamp((t - nasalFrom) / 0.02, 0, 1);
                        double first = double.Lerp(470 * Math.Exp(0.27 * jaw(onset + t)), 260, closure);
                        now = (t, Shape(t), size * first, size * 1450 * Math.Exp(0.24 * tongue(onset + t)), closure);
                    }

                    double f = hertz / size;
                    double tract = Resonance(hertz, now.First, 110) * Resonance(hertz, now.Second, 150)
                        * Resonance(f, 2600, 220) * Resonance(f, 3500, 300) * Math.Pow(1 + (f * f / 7e6), 3);
                    return now.Level * tract * Math.Pow(harmonic, -tilt) / (1 + (now.Closure * hertz / 500));
                });
            studio.Burst(track, onset, seconds, studio.Around(1000, 4000), 2500, t => breath * Shape(t));

            time += seconds - 0.02;
            if (time > phraseEnd)
            {
                time += studio.Around(0.1, 1.2);
                phraseEnd = time + studio.Between(1, 4);
            }
        }

        return track;
    }

    /// <summary>Up to five players, plucked or bowed, from the bass up, and sometimes drums.</summary>
    public static float[] Music(this Studio studio, double start)
    {
        float[] track = new float[Studio.Length];
        double beat = studio.Around(0.12, 0.7);
        bool isBowed = studio.Chance(0.45);
        for (int player = (int)studio.Between(0, 5); player >= 0; player--)
        {
            double register = studio.Around(player == 1 ? 45 : 130, player == 1 ? 200 : 1000);
            double tilt = studio.Between(0.7, 2.4), level = Studio.Amplitude(studio.Spread(4));
            double vibrato = isBowed ? studio.Around(0.001, 0.015) : 0;
            Func<double, double> body = studio.Wander(studio.Rate, 250);
            for (double time = start + (player == 0 ? 0 : beat * (int)studio.Between(0, 3)); time < studio.Seconds;)
            {
                double step = beat * Math.Pow(2, (int)studio.Between(0, 3.4)), loudness =
                    level * Studio.Amplitude(studio.Spread(3));
                double hertz = Math.Max(35, register * Math.Pow(2, Math.Round(studio.Spread(4)) / 12));
                double seconds = step * (isBowed ? studio.Between(0.85, 1.1) : studio.Around(0.9, 3));
                double phase = studio.Between(0, 7);
                double attack = isBowed ? studio.Around(0.02, 0.2) : 0.003, decay =
                    isBowed ? studio.Spread(0.3) : studio.Around(0.7, 6);
                studio.Harmonics(
                    track,
                    time,
                    seconds,
                    30,
                    t => hertz * (1 + (vibrato * Math.Sin(phase + (35 * t)))),
                    (t, harmonic, f) => loudness * Math.Clamp(Math.Min(t / attack, (seconds - t) / 0.05), 0, 1)
                        * Math.Exp((0.5 * body(f)) - (tilt * Math.Log(harmonic))
                            - (decay * t * (isBowed ? 1 : 1 + (f / 1500)))));
                time += step + (studio.Chance(0.12) ? step : 0);
            }
        }

        for (double time = studio.Chance(0.3) ? start : studio.Seconds; time < studio.Seconds; time += beat)
        {
            double centre = studio.Chance(0.3) ? studio.Around(50, 110) : studio.Around(200, 7000);
            double decay = studio.Around(8, 50);
            double level = Studio.Amplitude(studio.Spread(4)) * Math.Pow(100 / centre, 0.4) * 1.5;
            studio.Burst(track, time, 6 / decay, centre, centre * 0.7, t => level * Math.Exp(-decay * t));
        }

        return track;
    }

    /// <summary>Songs of whistles, sweeps and trills.</summary>
    public static float[] Birds(this Studio studio, double start)
    {
        float[] track = new float[Studio.Length];
        double register = studio.Around(0.08, 0.36) * studio.Rate, overtones = studio.Around(0.01, 0.5);
        double Rest() => studio.Chance(0.15) ? studio.Around(0.2, 1.5) : studio.Around(0.01, 0.15);
        for (double time = start; time < studio.Seconds; time += Rest())
        {
            double seconds = studio.Around(0.02, 0.4), hertz = register * Math.Exp(studio.Spread(0.2));
            double sweep = studio.Spread(0.25);
            double trill = studio.Around(0.002, 0.08), speed = studio.Around(60, 500);
            double level = Studio.Amplitude(studio.Spread(7));
            studio.Harmonics(
                track,
                time,
                seconds,
                3,
                t => hertz * Math.Exp((sweep * t / seconds) + (trill * Math.Sin(speed * t))),
                (t, harmonic, _) =>
                    level * Math.Pow(overtones, harmonic - 1) * Math.Abs(Math.Sin(Math.PI * t / seconds)));
            time += seconds;
        }

        return track;
    }

    /// <summary>The gain of a two-pole resonance that passes low frequencies unchanged.</summary>
    private static double Resonance(double hertz, double centre, double width) =>
        centre * centre / double.Hypot((centre * centre) - (hertz * hertz), width * hertz);
}
