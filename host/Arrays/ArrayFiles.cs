using System.Globalization;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Arrays;

/// <summary>Gives a table the format that its name promises.</summary>
internal static class ArrayFiles
{
    /// <summary>The columns are held in memory.</summary>
    private const long MostCells = 100_000_000;

    private static readonly string[] TextColumns = ["kind", "spectrum"];

    public static bool IsArrayName(string path) => ExtensionOf(path) is ".npy" or ".npz" or ".mat";

    /// <summary>Writes several arrays, as .mat or else as .npz.</summary>
    public static void Write(string path, Stream stream, IEnumerable<NamedArray> arrays)
    {
        Action<Stream, IEnumerable<NamedArray>> write =
            ExtensionOf(path) == ".mat" ? MatFile.Write : NumPyFile.WriteArchive;
        write(stream, arrays);
    }

    /// <summary>An array's size comes first in its file, so the rows wait as CSV until the last.</summary>
    public static void ConvertTable(OutputFile file, string path) => file.ConvertOnCommit((csv, output) =>
    {
        NamedArray[] columns = ReadColumns(csv, path);
        if (ExtensionOf(path) == ".npy")
        {
            NumPyFile.WriteTable(output, columns);
        }
        else
        {
            Write(path, output, columns);
        }
    });

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static NamedArray[] ReadColumns(Stream csv, string path)
    {
        using var reader = new StreamReader(csv, leaveOpen: true);
        string[] names = (reader.ReadLine() ?? "time").Split(',');
        (List<double> Numbers, List<string> Texts)[] columns =
            [.. names.Select(_ => (new List<double>(), new List<string>()))];
        for (long cells = 0; reader.ReadLine()?.Split(',') is { } row; cells += row.Length)
        {
            if (cells > MostCells)
            {
                Keep(csv, path);
            }

            for (int i = 0; i < row.Length; i++)
            {
                if (TextColumns.Contains(names[i]))
                {
                    columns[i].Texts.Add(row[i]);
                }
                else
                {
                    columns[i].Numbers.Add(double.Parse(row[i], CultureInfo.InvariantCulture));
                }
            }
        }

        // Narrow bands can round to one name, and a variable's must be its own.
        return [.. names.Select((name, i) => NamedArray.Vector(
            Array.IndexOf(names, name) == i ? name : $"{name}_{i}",
            TextColumns.Contains(name) ? columns[i].Texts.ToArray() : columns[i].Numbers.ToArray()))];
    }

    /// <summary>A capture cannot be had again, so a table that is too large stays CSV.</summary>
    private static void Keep(Stream csv, string path)
    {
        string free =
            Enumerable.Range(1, int.MaxValue).Select(n => $"{path}.{n}.csv").First(name => !Path.Exists(name));
        using var kept = OutputFile.Create(free);
        csv.Position = 0;
        csv.CopyTo(kept.Stream);
        kept.Commit();
        throw new PadException($"{path}: an array holds at most {MostCells:N0} values, so the table is in {free}");
    }
}
