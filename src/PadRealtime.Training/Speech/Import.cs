using PadRealtime.Denoising.Speech;
using PadRealtime.Numerics;
using static TorchSharp.torch;

namespace PadRealtime.Training.Speech;

/// <summary>Reads what <see cref="Export"/> wrote, so that a run can start where another ended.</summary>
internal static class Import
{
    public static Model Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        var weights = new SpeechWeights(file);
        var model = new Model();
        ByteMatrix[] matrices = [weights.Entry, weights.First, weights.Second, weights.Join, weights.Exit];
        model.SetLayers([.. matrices.Zip(model.Layers(), (matrix, layer) => Unpack(matrix, layer.Weights.shape))]);
        return model;
    }

    /// <summary>A column is the answer to a unit vector, so the order of the bytes stays the matrix's secret.</summary>
    private static (Tensor Weights, Tensor Biases) Unpack(ByteMatrix matrix, long[] shape)
    {
        Tensor Answer(int column)
        {
            float[] answer = new float[shape[0]];
            matrix.Apply(Make((int)shape[1], i => i == column ? 1 : 0), answer);
            return tensor(answer);
        }

        Tensor biases = Answer(-1);
        return (stack(Enumerable.Range(0, (int)shape[1]).Select(column => Answer(column) - biases), 1), biases);
    }
}
