namespace PadRealtime.Plugins.Tests;

/// <summary>The plugins for 64-bit Arm, under QEMU.</summary>
public sealed class ArmTests
{
    [Fact]
    public void EachPluginSoundsAsTheLibraryDoes()
    {
        // There is no lilv for Arm here, so this host has no LV2.
        using var home = new Sandbox();
        home.Run("""
            mkdir clap && cp "$BUILT/plugins/linux-arm64/main" clap/PadRealtime.clap
            echo 'const char lv2_format[256];' > none.c
            aarch64-linux-gnu-gcc -fms-extensions -isystem /usr/share/dpf/distrho/src -idirafter /usr/include \
                $(ls "$BUILT"/Driver/*.c | grep -v lv2.c) none.c -lm -pthread -o driver
            """);
        using var host = new Driver("qemu-aarch64 -L /usr/aarch64-linux-gnu", home.Folder, home["driver"]);
        float[] input = Voice(0.3);
        foreach (string kind in Installation.Kinds)
        {
            host.Open("clap", kind);
            host.Start();
            float[] heard = host.Render(input), wanted = Plain(kind).Stream(input);

            // Random numbers fill a vector at a time, so with narrower vectors a texture is another draw.
            Assert.Equal(Decibels(wanted.Rms()), Decibels(heard.Rms()), 2.0);
            Assert.True(kind is "texture" or "resynth" || Snr(wanted, heard) > 60);
        }
    }
}
