using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace PadRealtime.Host.Arrays;

/// <summary>NumPy's .npy format, version 1.0, and the .npz archive of such files.</summary>
internal static class NumPyFile
{
    private const int Alignment = 64;

    public static void WriteArchive(Stream stream, IEnumerable<NamedArray> arrays)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (NamedArray array in arrays)
        {
            // A fixed date, so that the same input gives the same file.
            ZipArchiveEntry entry = archive.CreateEntry($"{array.Name}.npy", CompressionLevel.NoCompression);
            entry.LastWriteTime = new DateTime(1980, 1, 1);
            using Stream content = entry.Open();
            WriteHeader(content, $"'{TypeOf(array)}'", array.Shape, isByColumn: false);
            WriteValues(content, array);
        }
    }

    /// <summary>Columns of numbers make a matrix. With any text, they make an array of records.</summary>
    public static void WriteTable(Stream stream, NamedArray[] columns)
    {
        int rows = columns[0].Shape[0];
        if (columns.All(column => column.Rows[0] is double[]))
        {
            WriteHeader(stream, "'<f8'", [rows, columns.Length], isByColumn: true);
            Array.ForEach(columns, column => WriteValues(stream, column));
            return;
        }

        string fields = string.Join(", ", columns.Select(column => $"('{column.Name}', '{TypeOf(column)}')"));
        WriteHeader(stream, $"[{fields}]", [rows], isByColumn: false);
        int[] widths = [.. columns.Select(column => column.Rows[0] is double[]? 0 : column.TextWidth)];
        using var records = new MemoryStream();
        for (int row = 0; row < rows; row++)
        {
            foreach ((NamedArray column, int width) in columns.Zip(widths))
            {
                object cell = column.Rows[0].GetValue(row)!;
                records.Write(cell is string text ? Text(text, width) : BitConverter.GetBytes((double)cell));
            }
        }

        records.WriteTo(stream);
    }

    private static string TypeOf(NamedArray array) =>
        array.Rows[0] switch { float[] => "<f4", double[] => "<f8", _ => $"<U{array.TextWidth}" };

    private static byte[] Text(string text, int width) => Encoding.UTF32.GetBytes(text.PadRight(width, '\0'));

    private static void WriteValues(Stream stream, NamedArray array)
    {
        int width = array.Rows[0] is float[] or double[]? 0 : array.TextWidth;
        foreach (Array row in array.Rows)
        {
            stream.Write(row switch
            {
                float[] values => MemoryMarshal.AsBytes(values.AsSpan()),
                double[] values => MemoryMarshal.AsBytes(values.AsSpan()),
                _ => ((string[])row).SelectMany(text => Text(text, width)).ToArray(),
            });
        }
    }

    private static void WriteHeader(Stream stream, string type, int[] shape, bool isByColumn)
    {
        string sizes = string.Concat(shape.Select(size => $"{size},"));
        string header = $"{{'descr': {type}, 'fortran_order': {isByColumn}, 'shape': ({sizes})}}";
        const int Before = 10;
        header = header.PadRight(header.Length + (-(Before + header.Length + 1) & (Alignment - 1))) + '\n';
        stream.Write([0x93, .. "NUMPY"u8, 1, 0, .. BitConverter.GetBytes((ushort)header.Length)]);
        stream.Write(Encoding.ASCII.GetBytes(header));
    }
}
