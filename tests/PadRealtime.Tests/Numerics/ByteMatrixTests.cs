using PadRealtime.Numerics;

namespace PadRealtime.Tests.Numerics;

[Trait("Kind", "Vector")]
public class ByteMatrixTests
{
    [Theory]
    [InlineData(32, 32, 1)]
    [InlineData(96, 288, 1e-4)]
    [InlineData(64, ByteMatrix.MostColumns, 1e4)]
    public void ItGivesTheDenseProductToEightBitsAfterBeingStored(int rows, int columns, double level)
    {
        float[] weights = White(rows * columns, 1), biases = White(rows, 2, level), x = White(columns, 3, level);
        using var file = new MemoryStream();
        new ByteMatrix(weights, biases).Write(file);
        file.Position = 0;
        float[] y = new float[rows];
        ByteMatrix.Read(file, rows, columns).Apply(x, y);

        float[] dense =
            Make(rows, row => biases[row] + x.Select((value, i) => value * weights[(row * columns) + i]).Sum());
        Assert.InRange(Snr(dense, y), 38, 60);
    }

    [Fact]
    public void TheLargestSumDoesNotOverflow()
    {
        const int Columns = ByteMatrix.MostColumns;
        float[] y = new float[32];
        new ByteMatrix(Make(32 * Columns, _ => -1), new float[32]).Apply(Make(Columns, _ => -1), y);
        Assert.All(y, sum => Assert.Equal(Columns, sum, 0.01));
    }
}
