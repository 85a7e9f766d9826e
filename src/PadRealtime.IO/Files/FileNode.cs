using System.Runtime.InteropServices;

namespace PadRealtime.IO.Files;

/// <summary>What a path really leads to: questions that <see cref="FileInfo"/> does not answer.</summary>
internal static partial class FileNode
{
    private const int MaxLinks = 40;
    private const int TypeMask = 0xF000;
    private const int RegularFile = 0x8000;
    private const int Folder = 0x4000;

    /// <summary>Whether the path leads to a FIFO, a socket or a device.</summary>
    public static bool IsSpecial(string path) =>
        OperatingSystem.IsWindows()
            ? Path.GetFullPath(path).StartsWith(@"\\.\", StringComparison.Ordinal)
            : Stat(path, out Status status) == 0 && (status.Mode & TypeMask) is not (RegularFile or Folder);

    /// <summary>Whether two paths lead to one file, which need not exist yet.</summary>
    public static bool AreSame(string a, string b)
    {
        if (!OperatingSystem.IsWindows() && Stat(a, out Status first) == 0 && Stat(b, out Status second) == 0)
        {
            return first.Device == second.Device && first.Inode == second.Inode;
        }

        bool ignoresCase = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        return (ignoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal).Equals(Resolve(a), Resolve(b));
    }

    /// <summary>The absolute path with every symbolic link followed, even one whose target does not exist.</summary>
    public static string Resolve(string path)
    {
        int links = 0;
        return Follow(OperatingSystem.IsWindows() ? Path.GetFullPath(path) : Path.Combine(Path.GetFullPath("."), path));

        // Folders are resolved first, because ".." after a linked folder means the parent of the link's target.
        string Follow(string absolute)
        {
            if (Path.GetDirectoryName(absolute) is not { } parent)
            {
                return absolute;
            }

            string folder = Follow(parent);
            string entry = Path.GetFullPath(Path.Join(folder, Path.GetFileName(absolute)));
            return new FileInfo(entry).LinkTarget is not { } target ? entry
                : ++links <= MaxLinks ? Follow(Path.Combine(folder, target))
                : throw new IOException("its symbolic links form a loop");
        }
    }

    // The runtime's own stat(2) shim has one layout on every Unix and processor, which the C library's does not.
    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_Stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, out Status status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(4)] public int Mode;
        [FieldOffset(88)] public long Device;
        [FieldOffset(104)] public long Inode;
    }
}
