using PadRealtime.Engine;
using PadRealtime.IO.Devices;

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
        "No speaker was found. Connect one, or give a file in its place.",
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

    [Theory]
    [InlineData("Microphone (USB Audio Device Pro)", "Microphone (USB Audio Device Pro)", "WASAPI")]
    [InlineData("device pro)@mme", "Microphone (USB Audio Device Pro)", "MME")]
    [InlineData("Twin (2)", "Twin (2)", "WASAPI")]
    [InlineData("@mme", "Microphone (USB Audio Device Pro)", "MME")]
    [InlineData("me@mme", "Me@MME", "WASAPI")]
    public void EveryDeviceOfEveryWindowsInterfaceCanBeChosen(string wanted, string name, string system)
    {
        static AudioDevice In(string system, string name) => new(name, 1, 0, 48_000, false, false, system);
        var windows = new Listed(DeviceNames.Distinguish(
        [
            In("MME", "Microphone (USB Audio Device Pr"), In("MME", "Twin"), In("MME", "Twin"),
            In("WASAPI", "Microphone (USB Audio Device Pro)"), In("WASAPI", "Twin"), In("WASAPI", "Twin"),
            In("WASAPI", "Me@MME"),
        ]));
        var choice = new DeviceChoice(() => windows, Direction.Capture, wanted);

        Assert.Equal(In(system, name), choice.Find(windows));
        Assert.Equal(In(system, name), choice.PinnedTo(choice.Find(windows)).Find(windows));
    }

    private sealed record Listed(IReadOnlyList<AudioDevice> Devices) : IAudioBackend
    {
        public bool Accepts(AudioDevice device, Direction direction, StreamFormat format) => true;

        public IDeviceStream Start(
            AudioDevice device, Direction direction, StreamFormat format, double seconds, DeviceCallback callback) =>
                throw new NotSupportedException();

        public void Dispose()
        {
        }
    }
}
