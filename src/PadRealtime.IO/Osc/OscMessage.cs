namespace PadRealtime.IO.Osc;

/// <summary>An Open Sound Control 1.0 message.</summary>
/// <param name="Address">Such as <c>/pad/envelope</c>.</param>
/// <param name="Arguments">
/// Each a float, int, double, long or bool; a string, also for a symbol or a character; an <see cref="OscSignal"/>; or
/// bytes, for a blob, a colour, a time or MIDI. An array's members stand in its place.
/// </param>
public sealed record OscMessage(string Address, params IReadOnlyList<object> Arguments)
{
    // Bundles nest by recursion, so a hostile packet must not choose the depth.
    private const int MaxBundleDepth = 8;
    private const int TimeTagBytes = 8;

    /// <summary>The first argument as a number, with true and an impulse as 1; null when it is none.</summary>
    public double? Number => (Arguments.Count > 0 ? Arguments[0] : null) switch
    {
        float value => value,
        int value => value,
        double value => value,
        long value => value,
        bool value => value ? 1 : 0,
        OscSignal.Impulse => 1,
        _ => null,
    };

    /// <summary>
    /// The messages in a packet, in order, with bundles opened and their time tags ignored. Whatever is malformed is
    /// left out; this never throws.
    /// </summary>
    internal static IReadOnlyList<OscMessage> Decode(ReadOnlySpan<byte> packet)
    {
        List<OscMessage> messages = [];
        Collect(packet, messages, depth: 0);
        return messages;
    }

    internal byte[] Encode()
    {
        var writer = new OscWriter();
        writer.Write(Address);
        writer.Write("," + string.Concat(Arguments.Select(TagOf)));
        foreach (object argument in Arguments)
        {
            switch (argument)
            {
                case float value:
                    writer.Write(BitConverter.SingleToInt32Bits(value));
                    break;
                case int value:
                    writer.Write(value);
                    break;
                case double value:
                    writer.Write(BitConverter.DoubleToInt64Bits(value));
                    break;
                case long value:
                    writer.Write(value);
                    break;
                case string value:
                    writer.Write(value);
                    break;
            }
        }

        return writer.Packet.ToArray();
    }

    private static char TagOf(object argument) => argument switch
    {
        float => 'f',
        int => 'i',
        double => 'd',
        long => 'h',
        string => 's',
        bool value => value ? 'T' : 'F',
        _ => throw new ArgumentException($"OSC has no type for {argument.GetType().Name}.", nameof(argument)),
    };

    private static void Collect(ReadOnlySpan<byte> packet, List<OscMessage> messages, int depth)
    {
        var reader = new OscReader(packet);
        string? address = reader.ReadString();
        if (address == "#bundle" && depth < MaxBundleDepth && reader.TryTake(TimeTagBytes, out _))
        {
            while (reader.ReadInt32() is { } size && reader.TryTake(size, out ReadOnlySpan<byte> element))
            {
                Collect(element, messages, depth + 1);
            }
        }
        else if (address is ['/', ..] && ReadArguments(ref reader) is { } arguments)
        {
            messages.Add(new OscMessage(address, arguments));
        }
    }

    private static List<object>? ReadArguments(ref OscReader reader)
    {
        // Early senders leave the type tags out; that is unambiguous only without arguments.
        if ((reader.IsAtEnd ? "," : reader.ReadString()) is not [',', .. string tags])
        {
            return null;
        }

        List<object> arguments = [];
        foreach (char tag in tags.Where(tag => tag is not ('[' or ']')))
        {
            if (!"fidhsScTFNIbrmt".Contains(tag))
            {
                // Its size is unknown, so nothing after it can be read. A receiver can still say that it came.
                return [];
            }

            object? argument = tag switch
            {
                'f' => reader.ReadInt32() is { } bits ? BitConverter.Int32BitsToSingle(bits) : null,
                'i' => reader.ReadInt32(),
                'd' => reader.ReadInt64() is { } bits ? BitConverter.Int64BitsToDouble(bits) : null,
                'h' => reader.ReadInt64(),
                's' or 'S' => reader.ReadString(),
                'c' => reader.ReadInt32() is { } code ? $"{(char)(code & 0xFF)}" : null,
                'N' => OscSignal.Nil,
                'I' => OscSignal.Impulse,
                'b' => reader.ReadInt32() is { } size ? reader.ReadBytes(size) : null,
                'r' or 'm' => reader.ReadBytes(sizeof(int)),
                't' => reader.ReadBytes(TimeTagBytes),
                _ => tag == 'T',
            };
            if (argument is null)
            {
                return null;
            }

            arguments.Add(argument);
        }

        return arguments;
    }
}
