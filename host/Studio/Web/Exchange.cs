using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using PadRealtime.Host.Studio.Models;
using PadRealtime.IO;
using PadRealtime.Threading;

namespace PadRealtime.Host.Studio.Web;

/// <summary>One request and its response.</summary>
internal sealed class Exchange(HttpContext context)
{
    public const string Json = "application/json", Text = "text/plain; charset=utf-8";

    private const int MostUploads = 3;

    private static readonly SemaphoreSlim UploadTurns = new(MostUploads);

    public HttpContext Context => context;

    public CancellationToken Abandoned => context.RequestAborted;

    public static Exception NotFound() =>
        new BadHttpRequestException("The studio has nothing at this address.", StatusCodes.Status404NotFound);

    public string? Query(string name) => context.Request.Query[name];

    public async Task<string> ReadText()
    {
        using var reader = new StreamReader(context.Request.Body);
        return await reader.ReadToEndAsync(Abandoned);
    }

    /// <exception cref="FormatException">The body is not JSON of that type.</exception>
    public static T Parse<T>(string json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, JsonSerializerOptions.Web) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new FormatException($"the request's body is not a JSON {typeof(T).Name.ToLowerInvariant()}", error);
        }
    }

    /// <summary>Receives the body as a file, then gives it to work that may be slow.</summary>
    public async Task Receive(Action<Upload> work)
    {
        string name = Query("name") ?? "";
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Upload.MostBytes;
        if (context.Request.ContentLength > Upload.MostBytes)
        {
            throw new BadHttpRequestException(
                $"{name}: the studio takes files of up to {Upload.MostBytes >> 20} MB",
                StatusCodes.Status413PayloadTooLarge);
        }

        if (!UploadTurns.Wait(0))
        {
            throw new BadHttpRequestException(
                $"{name}: the studio takes {MostUploads} files at a time; wait for one, or cancel it",
                StatusCodes.Status429TooManyRequests);
        }

        try
        {
            using Upload upload = await Upload.Receive(context.Request.Body, name, Abandoned);
            await Background.Run(() => work(upload));
        }
        finally
        {
            UploadTurns.Release();
        }
    }

    public Task Send(object value) => Send(Json, StateJson.Serialise(value));

    public Task Send(string type, string text) => Send(type, Encoding.UTF8.GetBytes(text));

    public async Task Send(string type, byte[] content)
    {
        (context.Response.ContentType, context.Response.ContentLength) = (type, content.Length);
        await context.Response.Body.WriteAsync(content, Abandoned);
    }

    /// <summary>Sends a file that the studio wrote. A player may ask for any part of it.</summary>
    public Task SendFile(string path, string type) => File.Exists(path)
        ? Results.File(path, type, enableRangeProcessing: true).ExecuteAsync(context)
        : throw new PadException($"{path} has been moved or deleted");
}
