namespace PadRealtime.Design.Tests.Friction;

internal static class Pitch
{
    /// <summary>Counts the swings from below minus half the RMS up through zero.</summary>
    public static double Of(float[] sound, int rate)
    {
        (double low, bool isArmed) = (-sound.Rms() / 2, false);
        List<double> crossings = [];
        for (int i = 1; i < sound.Length; i++)
        {
            isArmed |= sound[i] < low;
            if (isArmed && sound[i] >= 0)
            {
                crossings.Add(i - (double)(sound[i] / (sound[i] - sound[i - 1])));
                isArmed = false;
            }
        }

        return rate * (crossings.Count - 1) / (crossings[^1] - crossings[0]);
    }
}
