using System.Collections.Concurrent;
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
    private static readonly ConcurrentDictionary<string, Job> Jobs = [];

    public HttpContext Context => context;

    public CancellationToken Abandoned => context.RequestAborted;

    public static Exception NotFound() =>
        new BadHttpRequestException("The studio has nothing at this address.", StatusCodes.Status404NotFound);

    public string? Query(string name) => context.Request.Query[name];

    /// <summary>How far the work is that a request named with <c>?job=</c>; null once it has ended.</summary>
    public static double? Progress(string job) => Jobs.GetValueOrDefault(job)?.Share;

    public bool Flag(string name) => Query(name) == "true";

    /// <summary>Does slow work on a thread of its own.</summary>
    public async Task Work(Action<Job> work)
    {
        (string name, Job job) = (Query("job") ?? "", new Job(Abandoned));
        Jobs[name] = job;
        try
        {
            await Background.Run(() => work(job));
        }
        finally
        {
            Jobs.TryRemove(KeyValuePair.Create(name, job));
        }
    }

    public void AllowBody(long bytes) =>
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = bytes;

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
    public async Task Receive(Action<Upload, Job> work)
    {
        string name = Query("name") ?? "";
        AllowBody(Upload.MostBytes);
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
            await Work(job => work(upload, job));
        }
        finally
        {
            UploadTurns.Release();
        }
    }

    public Task Send(object? value) => Send(Json, StateJson.Serialise(value));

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
