using System.Text;

namespace PadRealtime.Host.Arrays;

/// <summary>MATLAB's Level 5 file, uncompressed, which Octave and SciPy read too.</summary>
internal static class MatFile
{
    // The types of an element's data, and then the classes of an array.
    private const int Int8 = 1, UInt16 = 4, Int32 = 5, UInt32 = 6, Single = 7, Double = 9, Matrix = 14;
    private const int CharClass = 4, DoubleClass = 6, SingleClass = 7;

    public static void Write(Stream stream, IEnumerable<NamedArray> arrays)
    {
        var file = new BinaryWriter(new BufferedStream(stream, 1 << 16));
        file.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by PadRealtime".PadRight(124)));
        file.Write([0, 1, .. "IM"u8]);
        foreach (NamedArray array in arrays)
        {
            Write(file, array);
        }

        file.Flush();
    }

    private static void Write(BinaryWriter file, NamedArray array)
    {
        // Text is a matrix of characters, padded with spaces.
        if (array.Rows is [string[] texts])
        {
            int width = array.TextWidth;
            Array[] letters = [.. texts.Select(text => text.PadRight(width).ToCharArray())];
            array = new NamedArray(array.Name, [texts.Length, width], letters);
        }

        int[] shape = array.Shape switch { [] => [1, 1], [int length] => [length, 1], _ => array.Shape };
        (int kind, int type, int size) = array.Rows.Count == 0 ? (CharClass, UInt16, 2) : array.Rows[0] switch
        {
            float[] => (SingleClass, Single, 4),
            double[] => (DoubleClass, Double, 8),
            _ => (CharClass, UInt16, 2),
        };
        int bytes = checked(size * shape.Aggregate((a, b) => a * b));
        Tag(file, Matrix, 16 + Whole(4 * shape.Length) + Whole(array.Name.Length) + Whole(bytes));
        Element(file, UInt32, 8, () => file.Write((long)kind));
        Element(file, Int32, 4 * shape.Length, () => Array.ForEach(shape, file.Write));
        Element(file, Int8, array.Name.Length, () => file.Write(Encoding.ASCII.GetBytes(array.Name)));
        Element(file, type, bytes, () => WriteByColumn(file, array));
    }

    /// <summary>MATLAB's first index is the fastest.</summary>
    private static void WriteByColumn(BinaryWriter file, NamedArray array)
    {
        int inner = array.Shape.Length == 3 ? array.Shape[1] : 1;
        Array[] rows = [.. array.Rows.Index().OrderBy(row => row.Index % inner).Select(row => row.Item)];
        for (int i = 0; rows.Length > 0 && i < rows[0].Length; i++)
        {
            foreach (Array row in rows)
            {
                switch (row)
                {
                    case float[] values:
                        file.Write(values[i]);
                        break;
                    case double[] values:
                        file.Write(values[i]);
                        break;
                    default:
                        file.Write((ushort)((char[])row)[i]);
                        break;
                }
            }
        }
    }

    /// <summary>The size of an element with its tag and its padding.</summary>
    private static int Whole(int bytes) => 8 + bytes + (-bytes & 7);

    private static void Tag(BinaryWriter file, int type, int bytes) => file.Write((uint)type | ((long)bytes << 32));

    private static void Element(BinaryWriter file, int type, int bytes, Action write)
    {
        Tag(file, type, bytes);
        write();
        file.Write(new byte[-bytes & 7]);
    }
}
