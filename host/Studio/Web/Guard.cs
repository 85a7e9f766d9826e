using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace PadRealtime.Host.Studio.Web;

/// <summary>
/// Admits only the studio's own page. The token is the first part of every path, and not a cookie, since a browser
/// sends a cookie to every port of a host.
/// </summary>
internal sealed class Guard
{
    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <summary>Keeps a response from being cached, framed or sniffed, and the page from loading others.</summary>
    public static void Protect(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; object-src 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
    }

    /// <summary>Why a request is refused, or null when it is admitted.</summary>
    public string? Refusal(HttpContext context, string token)
    {
        HostString host = context.Request.Host;
        return host.Host is not ("127.0.0.1" or "localhost") || (host.Port ?? 80) != context.Connection.LocalPort
                ? "The studio answers only to 127.0.0.1 and localhost."
            : context.Request.Headers.Origin is [_, ..] origin && origin != $"http://{host.Value}"
                ? "The studio takes no requests from other pages."
            : !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(Token))
                ? "This is not the studio's address. Open the whole address that `pad studio` printed when it started."
            : null;
    }
}
