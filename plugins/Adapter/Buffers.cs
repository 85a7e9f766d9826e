namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// A host's buffers for one block, with a pointer for each channel. Any output may be the same buffer as any input. A
/// null input is silent, and a null output is skipped.
/// </summary>
internal readonly unsafe struct Buffers(float** inputs, float** outputs, float** keys = null)
{
    public readonly float** Inputs = inputs, Outputs = outputs, Keys = keys;
}
