using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PadRealtime.IO;

namespace PadRealtime.Host.Studio.Web;

/// <summary>Serves a studio on loopback. No file or environment variable can widen that.</summary>
internal sealed class Server : IDisposable
{
    /// <summary>For every request but a file's.</summary>
    private const int MostBodyBytes = 64 << 10;

    private const int MostConnections = 64;

    private readonly Guard _guard = new();
    private readonly WebApplication _application;
    private readonly Routes _routes;

    /// <param name="studio">What is served.</param>
    /// <param name="port">0 for any that is free.</param>
    public Server(StudioSession studio, int port)
    {
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromMilliseconds(200));
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostBodyBytes;
            kestrel.Limits.MaxConcurrentConnections = kestrel.Limits.MaxConcurrentUpgradedConnections = MostConnections;
        });
        (_application, _routes) = (builder.Build(), new Routes(studio));
        _application.UseWebSockets();
        _application.Run(Answer);
        try
        {
            _application.Start();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new PadException(
                $"cannot listen on port {port}: {error.GetBaseException().Message}; --port 0 takes a free one", error);
        }
    }

    public string Address => $"{_application.Urls.Single()}/{_guard.Token}/";

    public void Dispose()
    {
        _application.StopAsync().GetAwaiter().GetResult();
        ((IDisposable)_application).Dispose();
    }

    private async Task Answer(HttpContext context)
    {
        Guard.Protect(context.Response);
        string[] path = [.. (context.Request.Path.Value ?? "").Split('/').Skip(1)];
        try
        {
            await (_guard.Refusal(context, path.FirstOrDefault("")) is { } refusal
                ? Refuse(context, StatusCodes.Status403Forbidden, refusal)
                : _routes.Answer(new Exchange(context), path[1..]));
        }
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await (failure switch
            {
                BadHttpRequestException bad => Refuse(context, bad.StatusCode, bad.Message),
                PadException or FormatException => Refuse(context, StatusCodes.Status400BadRequest, failure.Message),
                IOException or UnauthorizedAccessException =>
                    Refuse(context, StatusCodes.Status500InternalServerError, failure.Message),
                _ => Refuse(
                    context,
                    StatusCodes.Status500InternalServerError,
                    $"internal error: {failure.GetType().Name}: {failure.Message}"),
            });
        }
    }

    private static Task Refuse(HttpContext context, int status, string message)
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, "text/plain; charset=utf-8");
        return context.Response.WriteAsync(message);
    }

    /// <summary>Leaves Ctrl-C to the command, which has a recording to finish.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
