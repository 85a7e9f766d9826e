namespace PadRealtime.Tests.Shared.Scenes;

/// <summary>Synthetic sounds that a denoiser should remove.</summary>
internal static class Backgrounds
{
    /// <summary>
    /// A bed of coloured noise, with any of rumble, hum, a distant crowd, patter and a machine on top.
    /// </summary>
    public static float[] Background(this Studio studio)
    {
        float[] track = new float[Studio.Length];
        Func<double, double> colour = studio.Colour();
        for (int layer = (int)studio.Between(0, 3); layer >= 0; layer--)
        {
            Func<double, double> bumps = studio.Wander(15, studio.Around(0.3, 1.5));
            float[] noise = studio.Noise(hertz => colour(hertz) + (4 * bumps(Math.Log2(hertz + 20))));
            Studio.Add(track, studio.Swell(noise, studio.Chance(0.3) ? 0 : studio.Around(0.5, 5)), studio.Spread(3));
        }

        if (studio.Chance(0.5))
        {
            double corner = studio.Around(15, 130), order = studio.Between(2, 6);
            float[] rumble = studio.Noise(hertz => -10 * Math.Log10(1 + Math.Pow(hertz / corner, order)));
            Studio.Add(track, studio.Swell(rumble, studio.Between(0, 5)), studio.Between(-3, 15));
        }

        if (studio.Chance(0.25))
        {
            Studio.Add(track, studio.Hum(), studio.Between(-15, 5));
        }

        if (studio.Chance(0.25))
        {
            Studio.Add(track, studio.Crowd(), studio.Between(-6, 10));
        }

        if (studio.Chance(0.3))
        {
            Studio.Add(track, studio.Patter(), studio.Between(-18, 0));
        }

        if (studio.Chance(0.06))
        {
            // A fan or an engine starts.
            float[] machine = studio.Noise(studio.Colour());
            machine.AsSpan(0, (int)(studio.Between(0.05, 0.35) * Studio.Length)).Clear();
            Studio.Add(track, machine, studio.Between(8, 35));
        }

        return track;
    }

    /// <summary>From white to steeper than brown, above a corner, and sometimes without its bass.</summary>
    private static Func<double, double> Colour(this Studio studio)
    {
        double corner = studio.Around(30, 1500), slope = studio.Between(0, 3);
        double cut = studio.Chance(0.5) ? studio.Around(20, 400) : 1;
        return hertz => -10 * ((slope * Math.Log10(1 + (hertz / corner))) + Math.Log10(1 + Math.Pow(cut / hertz, 3)));
    }

    private static float[] Swell(this Studio studio, float[] track, double decibels)
    {
        Func<double, double> slow = studio.Wander(studio.Seconds, studio.Around(0.5, 4));
        Func<double, double> fast = studio.Wander(studio.Seconds, studio.Around(0.03, 0.4));
        double gain = 1;
        return Signals.Make(Studio.Length, i =>
        {
            double time = (double)i / studio.Rate;
            gain = i % 8 == 0 ? Studio.Amplitude(decibels * ((0.8 * slow(time)) + (0.6 * fast(time)))) : gain;
            return gain * track[i];
        });
    }

    /// <summary>Mains or a motor.</summary>
    private static float[] Hum(this Studio studio)
    {
        float[] track = new float[Studio.Length];
        double hertz = studio.Chance(0.7) ? studio.Around(25, 130) : studio.Around(130, 2500);
        double tilt = studio.Between(0.5, 2);
        double[] levels =
            [.. Enumerable.Range(1, 24).Select(h => Math.Pow(h, -tilt) * Studio.Amplitude(studio.Spread(7)))];
        Func<double, double> drift = studio.Wander(studio.Seconds, studio.Around(0.1, 2));
        double unsteadiness = studio.Around(0.0002, 0.015);
        double Pitch(double time) => hertz * (1 + (unsteadiness * drift(time)));
        studio.Harmonics(track, 0, studio.Seconds, levels.Length, Pitch, (_, h, _) => levels[h - 1]);
        return studio.Swell(track, studio.Between(0, 2));
    }

    private static float[] Crowd(this Studio studio)
    {
        float[] track = new float[Studio.Length];
        for (int voice = 0; voice < 3; voice++)
        {
            // Each voice is heard twice, half a track apart.
            float[] speech = studio.Speech(-0.5);
            Studio.Add(track, speech, studio.Spread(2));
            Studio.Add(track, [.. speech[(Studio.Length / 2)..], .. speech[..(Studio.Length / 2)]], studio.Spread(2));
        }

        return studio.Reverberate(track, studio.Between(0.5, 1.5), studio.Between(3, 15));
    }

    /// <summary>Drops, footsteps and crockery.</summary>
    private static float[] Patter(this Studio studio)
    {
        float[] track = new float[Studio.Length];
        double interval = studio.Around(0.005, 0.4), register = studio.Around(200, 5000);
        for (double time = 0; time < studio.Seconds; time += interval * studio.Between(0, 2))
        {
            double centre = register * Math.Exp(studio.Spread(0.6)), level = Studio.Amplitude(studio.Spread(5));
            double decay = studio.Around(1, 10) * (10 + (1 / interval));
            double width = centre * studio.Around(0.05, 1);
            studio.Burst(track, time, 0.02 + (5 / decay), centre, width, t => level * Math.Exp(-decay * t));
        }

        return track;
    }
}
