using System.Buffers.Binary;
using CsCheck;
using PadRealtime.IO.Osc;
using PadRealtime.IO.Tests.Files;

namespace PadRealtime.IO.Tests.Osc;

public sealed class OscMessageTests
{
    private static readonly Gen<string> Text = Gen.String[Gen.Char["az/_ é"], 0, 9];

    private static readonly Gen<OscMessage> Messages = Gen.Select(
        Text,
        Gen.OneOf(Boxed(Gen.Float), Boxed(Gen.Int), Boxed(Gen.Double), Boxed(Gen.Long), Boxed(Text), Boxed(Gen.Bool))
            .Array[0, 6],
        (name, arguments) => new OscMessage("/" + name, arguments));

    [Fact]
    public void AtomsAreBigEndianAndPaddedToFourBytes()
    {
        byte[] expected =
            [.. "/foo\0\0\0\0,isfT\0\0\0"u8, 0, 0, 0x03, 0xE8, .. "hello\0\0\0"u8, 0x43, 0xDC, 0x00, 0x00];

        Assert.Equal(expected, new OscMessage("/foo", 1000, "hello", 440f, true).Encode());
    }

    [Fact]
    public void DecodingUndoesEncoding() => Seeded.Sample(Messages, 1000, message =>
    {
        OscMessage decoded = Assert.Single(OscMessage.Decode(message.Encode()));
        Assert.Equal(message.Address, decoded.Address);
        Assert.Equal(message.Arguments, decoded.Arguments);
    });

    [Fact]
    public void BundlesAreOpenedInOrder()
    {
        byte[] packet = Bundle(
            new OscMessage("/a", 2L).Encode(),
            Bundle("/blob\0\0\0,b\0\0\0\0\0\0"u8.ToArray(), new OscMessage("/b", true).Encode()),
            "/c\0\0"u8.ToArray());

        Assert.Equal(
            [("/a", 2), ("/blob", null), ("/b", 1), ("/c", null)],
            OscMessage.Decode(packet).Select(m => (m.Address, m.Number)));
    }

    [Fact]
    public void EveryTypeOfTheSpecificationIsRead()
    {
        byte[] packet =
        [
            .. "/a\0\0,I[bS]Ncmti\0"u8, 0, 0, 0, 5, 1, 2, 3, 4, 5, 0, 0, 0, .. "on\0\0\0\0\0x"u8, 0, 0x90, 60, 1,
            .. new byte[8], 0, 0, 0, 7,
        ];
        OscMessage message = Assert.Single(OscMessage.Decode(packet));
        Assert.Equal<object>(
            [OscSignal.Impulse, new byte[] { 1, 2, 3, 4, 5 }, "on", OscSignal.Nil, "x", new byte[] { 0, 0x90, 60, 1 },
                new byte[8], 7],
            message.Arguments);
        Assert.Equal(1, message.Number);
        Assert.Empty(Assert.Single(OscMessage.Decode("/a\0\0,?f\0\0\0\0\0"u8)).Arguments);
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(3000, 0)]
    public void NestingIsBounded(int depth, int messages)
    {
        byte[] packet = new OscMessage("/a").Encode();
        for (int i = 0; i < depth; i++)
        {
            packet = Bundle(packet);
        }

        Assert.Equal(messages, OscMessage.Decode(packet).Count);
    }

    [Fact]
    public void WhateverADamagedPacketDecodesToIsWellFormed() => Seeded.Sample(
        Gen.Select(Messages, Messages, Gen.Select(Gen.Int[0, 999], Gen.Byte).Array[0, 5], Gen.Int[0, 20]),
        5000,
        damage =>
        {
            (OscMessage first, OscMessage second, (int Place, byte Value)[] edits, int cut) = damage;
            byte[] packet = Bundle(first.Encode(), Bundle(second.Encode()));
            Array.ForEach(edits, edit => packet[edit.Place % packet.Length] = edit.Value);

            foreach (OscMessage message in OscMessage.Decode(packet.AsSpan(..^cut))
                .Where(message => !message.Arguments.Any(argument => argument is byte[] or OscSignal)))
            {
                Assert.Equal(message.Arguments, Assert.Single(OscMessage.Decode(message.Encode())).Arguments);
            }
        });

    private static Gen<object> Boxed<T>(Gen<T> values) where T : notnull => values.Select(value => (object)value);

    private static byte[] Bundle(params byte[][] elements)
    {
        List<byte> packet = [.. "#bundle\0"u8, 0, 0, 0, 0, 0, 0, 0, 1];
        foreach (byte[] element in elements)
        {
            packet.AddRange(BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(element.Length)));
            packet.AddRange(element);
        }

        return [.. packet];
    }
}
