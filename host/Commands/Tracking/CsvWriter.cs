using System.Text;
using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Writes a table of a time and some values a row, allocating nothing and sending only whole rows.</summary>
internal sealed class CsvWriter
{
    private const int FlushBytes = 1 << 16;

    private readonly Stream _stream;
    private readonly byte[] _buffer;
    private int _length;
    private long _flushed;

    /// <summary>Starts the table with its header, where <c>time</c> comes before the given columns.</summary>
    public CsvWriter(Stream stream, IReadOnlyList<string> columns)
    {
        string header = $"time,{string.Join(',', columns)}\n";
        int longestRow = (1 + columns.Count) * (NumberText.MostBytes + 1);
        (_stream, _buffer) = (stream, new byte[FlushBytes + header.Length + longestRow]);
        _length = Encoding.UTF8.GetBytes(header, _buffer);
    }

    public void BeginRow(double seconds) => _length += NumberText.WriteSeconds(seconds, _buffer.AsSpan(_length));

    public void Add(float value)
    {
        _buffer[_length++] = (byte)',';
        _length += NumberText.WriteValue(value, _buffer.AsSpan(_length));
    }

    public void EndRow()
    {
        _buffer[_length++] = (byte)'\n';
        if (_length >= FlushBytes)
        {
            Flush();
        }
    }

    public void Flush()
    {
        if (_length == 0)
        {
            return;
        }

        int length = _length;
        _length = 0;
        try
        {
            _stream.Write(_buffer, 0, length);
            _flushed += length;
        }
        catch (PadException) when (_stream.CanSeek)
        {
            _stream.SetLength(_flushed); // A capture is kept when the disk fills, and must not end in half a number.
            throw;
        }
    }
}
