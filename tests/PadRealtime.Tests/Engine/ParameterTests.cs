using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Engine;

public class ParameterTests
{
    private readonly EnvelopeTracker _tracker = new();

    [Theory]
    [InlineData("timescale", "12.5", "12.5")]
    [InlineData("timescale", " AUTO ", "auto")]
    [InlineData("method", "gppad", "gppad")]
    [InlineData("noise-rms", "1e-3", "0.001")]
    public void TextRoundTrips(string id, string text, string shown)
    {
        var parameter = _tracker.Parameters.Single(p => p.Id == id);
        parameter.Text = text;
        Assert.Equal(shown, parameter.Text);
    }

    [Theory]
    [InlineData("timescale", "0", "2 to 2000 ms or auto")]
    [InlineData("timescale", "1,250", "2 to 2000 ms or auto")]
    [InlineData("lag", "NaN", "0 to 500 ms")]
    [InlineData("bands", "2.5", "a whole number from 1 to 64")]
    [InlineData("method", "1", "kalman or gppad")]
    public void BadTextIsRefusedWithTheChoicesAndChangesNothing(string id, string text, string choices)
    {
        var parameter = _tracker.Parameters.Single(p => p.Id == id);
        Assert.Contains(choices, Assert.Throws<ArgumentException>(() => parameter.Text = text).Message);
        Assert.Equal(parameter.Default, parameter.Value);
    }

    [Fact]
    public void AValueOutOfRangeIsRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => _tracker.Lag.Value = 501);
}
