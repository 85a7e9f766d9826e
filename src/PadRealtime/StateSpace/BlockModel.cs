namespace PadRealtime.StateSpace;

/// <summary>
/// A linear Gaussian state-space model whose observation is a weighted sum of independent <see cref="Block"/>s, plus
/// white noise (Turner 2010, F.2 and F.3).
/// </summary>
internal sealed class BlockModel(Block[] blocks, double noiseVariance)
{
    public Block[] Blocks => blocks;

    public double NoiseVariance => noiseVariance;

    public BlockTransition Forward { get; } = new(blocks);

    /// <summary>The transpose of <see cref="Forward"/>.</summary>
    public BlockTransition Backward { get; } = new([.. blocks.Select(b => b with { UV = b.VU, VU = b.UV })]);

    public int Half => Forward.Half;

    /// <summary>The length of a state.</summary>
    public int Size => 2 * Half;

    /// <summary>The weights of a plain sum.</summary>
    public double[] Ones { get; } = [.. blocks.Select(_ => 1.0)];
}
