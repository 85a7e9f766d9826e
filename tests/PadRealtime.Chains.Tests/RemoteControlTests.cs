using PadRealtime.Engine;
using PadRealtime.IO.Osc;

namespace PadRealtime.Chains.Tests;

public class RemoteControlTests
{
    private readonly Chain _chain = ChainText.Parse("gain | track | gain");
    private readonly List<string> _complaints = [];
    private readonly SteppedClock _clock = new();
    private readonly RemoteControl _control;

    public RemoteControlTests() => _control = new RemoteControl(_chain.Stages, _complaints.Add, _clock);

    private string[] Settings => [.. _chain.Stages.SelectMany(stage => stage.Parameters).Select(each => each.Text)];

    [Theory]
    [InlineData("/pad/gain/level", -6f, 0, "level", "-6")]
    [InlineData("/pad/gain/1/level", 3, 0, "level", "3")]
    [InlineData("/pad/gain/2/level", "-12", 2, "level", "-12")]
    [InlineData("/pad/gain/level", 1000.0, 0, "level", "48")]
    [InlineData("/pad/gain/level", float.NegativeInfinity, 0, "level", "-96")]
    [InlineData("/pad/track/timescale", "auto", 1, "timescale", "auto")]
    [InlineData("/pad/track/timescale", 0, 1, "timescale", "2")]
    public void AMessageChangesOneParameter(string address, object argument, int stage, string id, string expected)
    {
        string[] before = Settings;

        _control.Receive(new OscMessage(address, argument));

        Assert.Equal(expected, _chain.Stages[stage].Parameters.Single(parameter => parameter.Id == id).Text);
        Assert.Single(before.Zip(Settings), pair => pair.First != pair.Second);
        Assert.Empty(_complaints);
    }

    [Theory]
    [InlineData("/pad/gain/3/level", 1, "no such address; there are /pad/gain/level, /pad/track/timescale")]
    [InlineData("/pad/track/bands", 4, "bands cannot change while running")]
    [InlineData("/pad/gain/level", float.NaN, "level takes -96 to 48 dB")]
    [InlineData("/pad/gain/level", "loud", "level takes -96 to 48 dB")]
    public void AWrongMessageChangesNothingAndIsReportedSparingly(string address, object argument, string cause)
    {
        string[] before = Settings;

        for (_clock.Seconds = 0; _clock.Seconds < 4; _clock.Seconds++)
        {
            _control.Receive(new OscMessage(address, argument));
        }

        Assert.Equal(before, Settings);
        Assert.Equal(2, _complaints.Count);
        Assert.StartsWith($"ignored OSC {address}: {cause}", _complaints[0]);
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
