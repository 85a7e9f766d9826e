using PadRealtime.Denoising.Speech;
using PadRealtime.Numerics;
using TorchSharp.Modules;
using static PadRealtime.Denoising.Speech.SpeechGrid;
using static PadRealtime.Denoising.Speech.SpeechWeights;
using static TorchSharp.torch;

namespace PadRealtime.Training.Speech;

/// <summary>The network that the product runs, in a form that can be differentiated.</summary>
internal sealed class Model : nn.Module
{
    private readonly Linear _entry, _join, _exit;
    private readonly LSTM _first, _second;
    private readonly Matrices _spread;

    public Model()
        : base(nameof(Model))
    {
        _entry = nn.Linear(SpeechFeatures.InputCount, Width);
        _first = nn.LSTM(Width, Width);
        _second = nn.LSTM(Width, Width);
        _join = nn.Linear(2 * Width, JoinWidth);
        _exit = nn.Linear(JoinWidth, Outputs);
        _spread = new Matrices(Spreading(BandHertz()), Spreading(KnotHertz()));
        RegisterComponents();

        // Start with gains of a half, and cells that remember.
        using IDisposable untracked = no_grad();
        _exit.weight!.mul_(0.1);
        foreach (LSTM layer in new[] { _first, _second })
        {
            layer.get_parameter("bias_ih_l0")!.narrow(0, Width, Width).add_(linspace(0, 3, Width));
        }
    }

    public static Tensor[] Blank(int rows) =>
        [.. Enumerable.Range(0, 4).Select(_ => zeros([1, rows, Width]).DetachFromDisposeScope())];

    /// <summary>The layers in the order that they are stored, with each LSTM's two matrices side by side.</summary>
    public IEnumerable<(Tensor Weights, Tensor Biases)> Layers() =>
    [
        (_entry.weight!, _entry.bias!),
        .. new[] { _first, _second }.Select(layer => (
            cat([layer.get_parameter("weight_ih_l0")!, layer.get_parameter("weight_hh_l0")!], 1),
            layer.get_parameter("bias_ih_l0")! + layer.get_parameter("bias_hh_l0")!)),
        (_join.weight!, _join.bias!),
        (_exit.weight!, _exit.bias!),
    ];

    /// <summary>The reverse of <see cref="Layers"/>.</summary>
    public void SetLayers((Tensor Weights, Tensor Biases)[] layers)
    {
        using IDisposable untracked = no_grad();
        foreach ((Linear layer, int i) in new[] { (_entry, 0), (_join, 3), (_exit, 4) })
        {
            layer.weight!.copy_(layers[i].Weights);
            layer.bias!.copy_(layers[i].Biases);
        }

        foreach ((LSTM layer, int i) in new[] { (_first, 1), (_second, 2) })
        {
            layer.get_parameter("weight_ih_l0")!.copy_(layers[i].Weights.narrow(1, 0, Width));
            layer.get_parameter("weight_hh_l0")!.copy_(layers[i].Weights.narrow(1, Width, Width));
            layer.get_parameter("bias_ih_l0")!.copy_(layers[i].Biases);
            layer.get_parameter("bias_hh_l0")!.zero_();
        }
    }

    /// <summary>
    /// The log odds of each cell's gain, and of a voice, in the odd or the even frames. <paramref name="state"/> moves
    /// on.
    /// </summary>
    public (Tensor Gains, Tensor Voice) Run(
        Tensor inputs, Tensor cues, bool oddFrames, Tensor[] state, Tensor continues)
    {
        Tensor[] entered = _entry.call(inputs).relu().unflatten(0, -1, 2).unbind(1);
        (Tensor first, Tensor h1, Tensor c1) = _first.call(entered[0], (state[0] * continues, state[1] * continues));
        Tensor both = entered[1] + first, earlier = state[2] * continues;
        (Tensor second, Tensor h2, Tensor c2) = _second.call(both, (earlier, state[3] * continues));
        if (!oddFrames)
        {
            (both, second) = (entered[0] + first, cat([earlier, second[..^1]]));
        }

        foreach ((int i, Tensor next) in new[] { h1, c1, h2, c2 }.Index())
        {
            state[i].Dispose();
            state[i] = next.detach().clamp(-CellLimit, CellLimit).DetachFromDisposeScope();
        }

        Tensor[] parts = _exit.call(_join.call(cat([both, second], 2)).relu())
            .split([SpeechGrid.Bands, SpeechFeatures.CueCount * Knots, 1, Outputs - VoiceOutput - 1], 2);
        Tensor slopes = parts[1].reshape(-1, Knots).matmul(_spread.Knots).view(cues.shape);
        Tensor gains = parts[0].matmul(_spread.Bands) + (slopes * cues).sum(2);
        return (gains, parts[2]);
    }

    private static Tensor Spreading(double[] hertz)
    {
        var regridding = new Regridding(hertz, CellHertz());
        float[] matrix = new float[hertz.Length * Cells];
        for (int i = 0; i < hertz.Length; i++)
        {
            regridding.Apply(Make(hertz.Length, j => i == j ? 1 : 0), matrix.AsSpan(i * Cells, Cells));
        }

        return tensor(matrix).view(hertz.Length, Cells);
    }

    /// <summary>In a record, so that the module does not take them for something to store.</summary>
    private sealed record Matrices(Tensor Bands, Tensor Knots);
}
