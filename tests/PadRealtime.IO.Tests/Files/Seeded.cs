using CsCheck;

namespace PadRealtime.IO.Tests.Files;

internal static class Seeded
{
    /// <summary>Checks the same cases on every run. CsCheck's own <c>seed</c> fixes only the first.</summary>
    public static void Sample<T>(Gen<T> generator, int cases, Action<T> check)
    {
        var random = new PCG(stream: 1, seed: 2);
        for (int i = 0; i < cases; i++)
        {
            check(generator.Generate(random, null, out _));
        }
    }
}
