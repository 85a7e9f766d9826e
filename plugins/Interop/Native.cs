namespace PadRealtime.Plugins.Interop;

/// <summary>Memory and text that a host can hold.</summary>
internal static unsafe class Native
{
    /// <summary>
    /// A copy in native memory. Descriptors and tables are never freed, as the library never unloads.
    /// </summary>
    public static T* Copy<T>(params ReadOnlySpan<T> items)
        where T : unmanaged
    {
        var copy = (T*)NativeMemory.Alloc((nuint)items.Length, (nuint)sizeof(T));
        items.CopyTo(new Span<T>(copy, items.Length));
        return copy;
    }

    /// <summary>A C string that is never freed.</summary>
    public static byte* Text(string text) => (byte*)Marshal.StringToCoTaskMemUTF8(text);

    /// <summary>A list of C strings that ends with a null, and is never freed.</summary>
    public static byte** Texts(params IEnumerable<string> texts) =>
        (byte**)Copy<nint>([.. texts.Select(text => (nint)Text(text)), 0]);

    public static string Read(byte* text) => Marshal.PtrToStringUTF8((nint)text) ?? "";

    /// <summary>Compares without allocating.</summary>
    public static bool Is(byte* text, ReadOnlySpan<byte> expected) =>
        MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text).SequenceEqual(expected);

    /// <summary>Writes as many whole characters as fit before a terminating zero.</summary>
    public static void Write(string text, byte* buffer, int capacity)
    {
        System.Text.Unicode.Utf8.FromUtf16(text, new Span<byte>(buffer, capacity - 1), out _, out int written);
        buffer[written] = 0;
    }

    /// <inheritdoc cref="Write(string, byte*, int)"/>
    public static void Write(string text, char* buffer, int capacity)
    {
        int length = Math.Min(text.Length, capacity - 1);
        length -= length < text.Length && char.IsLowSurrogate(text[length]) ? 1 : 0;
        text.AsSpan(0, length).CopyTo(new Span<char>(buffer, length));
        buffer[length] = '\0';
    }

    /// <summary>Keeps an object alive while a host holds the result.</summary>
    public static nint Hold(object target) => GCHandle.ToIntPtr(GCHandle.Alloc(target));

    public static T Held<T>(nint handle) => (T)GCHandle.FromIntPtr(handle).Target!;

    public static void Release(nint handle) => GCHandle.FromIntPtr(handle).Free();
}
