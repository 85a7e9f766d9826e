using static PadRealtime.Numerics.Spans;

namespace PadRealtime.StateSpace;

/// <summary>
/// A transition matrix A made of <see cref="Block"/>s. A state holds every u and then every v, each padded to whole
/// vectors, so that blocks sit side by side in lanes and A P Aᵀ costs O(D²).
/// </summary>
internal sealed class BlockTransition
{
    private readonly double[] _uu, _uv, _vu, _vv;

    public BlockTransition(IReadOnlyList<Block> blocks)
    {
        Half = (blocks.Count + Doubles.Count - 1) / Doubles.Count * Doubles.Count;
        (_uu, _uv, _vu, _vv) = (new double[Half], new double[Half], new double[Half], new double[Half]);
        for (int d = 0; d < blocks.Count; d++)
        {
            (_uu[d], _uv[d], _vu[d], _vv[d]) = blocks[d];
        }
    }

    /// <summary>Half the length of a state: how far a block's v lies after its u.</summary>
    public int Half { get; }

    /// <summary>x becomes A x.</summary>
    public void Apply(Span<double> state)
    {
        Span<Doubles> u = Vectors(state[..Half]), v = Vectors(state[Half..]);
        ReadOnlySpan<Doubles> uu = Vectors(_uu), uv = Vectors(_uv), vu = Vectors(_vu), vv = Vectors(_vv);
        for (int i = 0; i < u.Length; i++)
        {
            (u[i], v[i]) = (MulAdd(uu[i], u[i], uv[i] * v[i]), MulAdd(vu[i], u[i], vv[i] * v[i]));
        }
    }

    /// <summary>P becomes A P Aᵀ, in one pass.</summary>
    public void Conjugate(Span<double> matrix)
    {
        ReadOnlySpan<Doubles> uu = Vectors(_uu), uv = Vectors(_uv), vu = Vectors(_vu), vv = Vectors(_vv);
        for (int d = 0, size = 2 * Half; d < Half; d++)
        {
            Span<Doubles> uRow = Vectors(matrix.Slice(d * size, size));
            Span<Doubles> vRow = Vectors(matrix.Slice((d + Half) * size, size));
            Doubles a = new(_uu[d]), b = new(_uv[d]), c = new(_vu[d]), e = new(_vv[d]);
            for (int i = 0, j = uu.Length; i < uu.Length; i++, j++)
            {
                Doubles p = MulAdd(a, uRow[i], b * vRow[i]), q = MulAdd(a, uRow[j], b * vRow[j]);
                Doubles r = MulAdd(c, uRow[i], e * vRow[i]), s = MulAdd(c, uRow[j], e * vRow[j]);
                (uRow[i], uRow[j]) = (MulAdd(uu[i], p, uv[i] * q), MulAdd(vu[i], p, vv[i] * q));
                (vRow[i], vRow[j]) = (MulAdd(uu[i], r, uv[i] * s), MulAdd(vu[i], r, vv[i] * s));
            }
        }
    }
}
