using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Devices.Miniaudio;

namespace PadRealtime.IO.Tests.Devices;

public sealed class DeviceChoiceTests
{
    [Theory]
    [InlineData(null, "Built-in")]
    [InlineData("USB", "USB")]
    [InlineData("headSET", "USB Headset")]
    public void ANameIsExactOrAUniquePart(string? name, string found) => Assert.Equal(found, Find(name).Name);

    [Theory]
    [InlineData("usb", "Several microphones match 'usb': 'USB Headset', 'USB'.")]
    [InlineData("tuba", "No microphone is named 'tuba'. The choices are 'USB Headset', 'USB', 'Built-in'.")]
    public void AnyOtherNameListsTheChoices(string name, string message) =>
        Assert.Equal(message, Assert.Throws<PadException>(() => Find(name)).Message);

    [Fact]
    public void AnotherDeviceDoesNotTakeOverALostOnesName() =>
        Assert.Throws<PadException>(() => Find("USB").Choice.Find(new FakeSoundSystem("USB Headset")));

    [Fact]
    public void NoDeviceIsAClearFailure() => Assert.Equal(
        "No speaker was found.",
        Assert.Throws<PadException>(() => Speaker.Find(connect: new FakeSoundSystem().Connect)).Message);

    [Theory]
    [InlineData(44_100, null, 44_100)]
    [InlineData(44_100, 16_000, 16_000)]
    [InlineData(384_000, null, 48_000)]
    public void AStatedRateIsKeptAndOtherwiseTheDevicesIsUsed(int deviceRate, int? stated, int expected)
    {
        var system = new FakeSoundSystem("mic") { OnlyFormat = new(deviceRate, 2) };
        Assert.Equal(new StreamFormat(expected, 1), Microphone.Find(system.Connect, null, stated).Format);
    }

    private static Microphone Find(string? name) =>
        Microphone.Find(new FakeSoundSystem("USB Headset", "USB", "Built-in").Connect, name);

    [Fact]
    public void DevicesThatShareANameAreNumbered()
    {
        HashSet<string> taken = [];
        string[] names = ["USB", "Built-in", "USB", "USB"];

        Assert.Equal(
            ["USB", "Built-in", "USB (2)", "USB (3)"],
            names.Select(name => MiniaudioBackend.Claim(name, taken)).ToArray());
    }
}
