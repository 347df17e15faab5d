using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;

namespace Radialis.Dashboard.Access;

/// <summary>
/// Refuses the computer's other accounts, unless they have the token. The account that runs the server needs none, so
/// its own programs work unchanged.
/// </summary>
internal sealed class AccountGuard
{
    public const string TokenField = "token";

    private const int TokenDigits = 32;
    private const string Refusal =
        "This dashboard belongs to another account on this computer. "
        + "To use it, open the address with the token that 'radialis serve' printed.";

    // Null where the system cannot tell who owns a connection.
    private readonly string? _ownAccount = FindOwnAccount();

    public string Token { get; } = RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true);

    /// <summary>If not, every account is let in.</summary>
    public bool CanTellAccounts => _ownAccount is not null;

    public Task Handle(HttpContext context, RequestDelegate next)
    {
        // Cookies go by host alone, and several dashboards may run at once.
        string cookie = $"radialis-{context.Connection.LocalPort}";
        if (IsToken(context.Request.Query[TokenField]))
        {
            var options = new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict };
            context.Response.Cookies.Append(cookie, Token, options);
            return next(context);
        }

        bool isAllowed = !CanTellAccounts || IsToken(context.Request.Cookies[cookie]) || IsOwnConnection(context);
        return isAllowed ? next(context) : Answer.Text(context, Refusal, StatusCodes.Status403Forbidden);
    }

    // A connection of our own also proves that the system's answers can be relied on.
    private static string? FindOwnAccount()
    {
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        using var listener = new TcpListener(IPAddress.Loopback, port: 0);
        listener.Start();
        using var client = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        client.Connect(listener.LocalEndpoint);
        return client is { LocalEndPoint: IPEndPoint local, RemoteEndPoint: IPEndPoint remote }
            ? ConnectionOwners.Of(local, remote)
            : null;
    }

    private bool IsToken(string? text) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(text ?? ""), Encoding.UTF8.GetBytes(Token));

    private bool IsOwnConnection(HttpContext context)
    {
        // A connection carries many requests, and is looked up only for its first.
        IDictionary<object, object?>? known = context.Features.Get<IConnectionItemsFeature>()?.Items;
        if (known?.ContainsKey(this) == true)
        {
            return true;
        }

        ConnectionInfo connection = context.Connection;
        var client = new IPEndPoint(connection.RemoteIpAddress ?? IPAddress.None, connection.RemotePort);
        var server = new IPEndPoint(connection.LocalIpAddress ?? IPAddress.None, connection.LocalPort);
        bool isOwn = ConnectionOwners.Of(client, server) == _ownAccount;
        if (isOwn)
        {
            known?.Add(this, null);
        }

        return isOwn;
    }
}
