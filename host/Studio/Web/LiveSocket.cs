using System.Buffers;
using System.Net.WebSockets;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using PadRealtime.Host.Studio.Scopes;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Web;

/// <summary>
/// Keeps one page up to date. The page sends any message when it is ready to draw, and gets the state, if that has
/// changed, and one frame. So nothing queues for a page that is slow, hidden or stuck.
/// </summary>
internal sealed class LiveSocket(StudioSession studio)
{
    /// <summary>A page that asks again at once is kept to about 30 frames a second.</summary>
    private static readonly TimeSpan FrameInterval = TimeSpan.FromMilliseconds(33);

    private readonly ArrayBufferWriter<byte> _frame = new();
    private EnvelopeScope.Cursor _cursor;
    private byte[]? _state;
    private Notice? _notice = studio.Notice is { IsOld: true } old ? old : null;

    public async Task Serve(HttpContext context)
    {
        using WebSocket socket = context.WebSockets.IsWebSocketRequest
            ? await context.WebSockets.AcceptWebSocketAsync()
            : throw new BadHttpRequestException("This address is a WebSocket.");
        using var pace = new PeriodicTimer(FrameInterval);
        await using var json = new Utf8JsonWriter(_frame);
        Memory<byte> request = new byte[64];
        CancellationToken closed = context.RequestAborted;
        try
        {
            while ((await socket.ReceiveAsync(request, closed)).MessageType != WebSocketMessageType.Close)
            {
                await pace.WaitForNextTickAsync(closed);
                if (studio.State is var state && state != _state)
                {
                    await socket.SendAsync((_state = state).AsMemory(), WebSocketMessageType.Text, true, closed);
                }

                WriteFrame(json);
                await socket.SendAsync(_frame.WrittenMemory, WebSocketMessageType.Text, true, closed);
            }

            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, closed);
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            // The tab was closed.
        }
    }

    private void WriteFrame(Utf8JsonWriter json)
    {
        _frame.ResetWrittenCount();
        json.Reset();
        json.WriteStartObject();
        json.WriteString("type", "frame");
        if (studio.Notice is { } notice && notice != _notice)
        {
            json.WriteString("notice", (_notice = notice).Text);
            json.WriteBoolean("isWarning", notice.IsWarning);
        }

        if (studio.Transport.Playback is { } playback)
        {
            json.WriteStartObject("sound");
            WriteMeters(json, playback);
            playback.Scope.Write(json, ref _cursor);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.Flush();
    }

    private void WriteMeters(Utf8JsonWriter json, Playback playback)
    {
        RunStatistics statistics = playback.Statistics;
        json.WriteNumber("load", statistics.Load);
        json.WriteNumber("chainLatency", 1000.0 * statistics.LatencySamples / playback.Player.Format.SampleRate);
        json.WriteNumber("deviceLatency", 1000 * (statistics.DeviceLatencySeconds ?? 0));
        json.WriteNumber("xruns", statistics.Xruns);
        json.WriteNumber("droppedFrames", statistics.DroppedFrames);
        json.WriteNumber("takeSeconds", studio.Takes.Seconds);
        if (playback.File is { } file)
        {
            json.WriteNumber("position", file.Seconds);
        }
    }
}
