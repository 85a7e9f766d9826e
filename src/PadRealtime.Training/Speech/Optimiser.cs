using static TorchSharp.torch;

namespace PadRealtime.Training.Speech;

/// <summary>
/// Muon (Jordan et al., 2024) for the inner matrices, whose momentum it makes orthogonal, and Adam for the rest.
/// </summary>
internal sealed class Optimiser(Model start)
{
    private const double Decay = 0.1;

    private readonly Slot[] _slots =
    [
        .. start.named_parameters().Select(each => new Slot(
            each.parameter.detach().clone(),
            zeros(each.parameter.shape),
            zeros(each.parameter.shape),
            IsInner: each.parameter.dim() == 2 && !each.name.Contains("exit", StringComparison.Ordinal))),
    ];

    public int Steps { get; private set; }

    private IEnumerable<Tensor> State =>
        _slots.SelectMany(slot => new[] { slot.Weights, slot.Momentum, slot.Variance });

    /// <summary>Takes one gradient for each of the model's parameters.</summary>
    public void Step(Tensor[] gradients, double rate)
    {
        double norm = Math.Sqrt(gradients.Sum(gradient => gradient.square().sum().item<float>()));
        Steps++;
        for (int i = 0; i < _slots.Length && double.IsFinite(norm); i++)
        {
            Move(_slots[i], gradients[i] / Math.Max(1, norm / 4), rate);
        }
    }

    /// <summary>Gives a model the weights.</summary>
    public void CopyTo(Model model)
    {
        using IDisposable untracked = no_grad();
        foreach ((Tensor parameter, Slot slot) in model.parameters().Zip(_slots))
        {
            parameter.copy_(slot.Weights);
        }
    }

    public void Save(string path)
    {
        using (var writer = new BinaryWriter(File.Create(path + ".part")))
        {
            writer.Write(Steps);
            foreach (Tensor values in State)
            {
                writer.Write(values.bytes);
            }
        }

        File.Move(path + ".part", path, overwrite: true);
    }

    public void Load(string path)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        Steps = reader.ReadInt32();
        foreach (Tensor values in State)
        {
            reader.BaseStream.ReadExactly(values.bytes);
        }
    }

    /// <summary>Newton–Schulz steps, which bring all but the smallest singular values near 1.</summary>
    private static Tensor Orthogonal(Tensor matrix)
    {
        bool isTall = matrix.shape[0] > matrix.shape[1];
        Tensor x = ((isTall ? matrix.t() : matrix) / (matrix.norm() + 1e-12)).contiguous();
        for (int i = 0; i < 4; i++)
        {
            Tensor gram = x.mm(x.t());
            x = x.addmm(gram.addmm(gram, gram, beta: -4.775f, alpha: 2.0315f), x, beta: 3.4445f, alpha: 1);
        }

        return isTall ? x.t() : x;
    }

    private void Move(Slot slot, Tensor gradient, double rate)
    {
        Tensor update;
        if (slot.IsInner)
        {
            slot.Momentum.mul_(0.95).add_(gradient);
            update = Orthogonal(gradient + (0.95 * slot.Momentum)) * (0.2 * Math.Sqrt(gradient.shape.Max()));
        }
        else
        {
            slot.Momentum.mul_(0.9).add_(gradient, 0.1);
            slot.Variance.mul_(0.99).add_(gradient.square(), 0.01);
            update = 0.5 * slot.Momentum / ((slot.Variance / (1 - Math.Pow(0.99, Steps))).sqrt() + 1e-8);
        }

        slot.Weights.mul_(gradient.dim() == 2 ? 1 - (rate * Decay) : 1).add_(update, -rate);
    }

    private sealed record Slot(Tensor Weights, Tensor Momentum, Tensor Variance, bool IsInner);
}
