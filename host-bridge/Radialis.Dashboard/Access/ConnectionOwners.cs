using System.Globalization;
using System.Net;

namespace Radialis.Dashboard.Access;

/// <summary>Finds which account owns a loopback socket, from the tables that Linux keeps of them.</summary>
internal static class ConnectionOwners
{
    private const int LocalColumn = 1;
    private const int RemoteColumn = 2;
    private const int AccountColumn = 7;
    private const int InodeColumn = 9;

    // A table is read a page at a time, and a row can be missed while others come and go.
    private const int Tries = 3;

    /// <param name="local">The socket's own address, in IPv4.</param>
    /// <param name="remote">The one that it is connected to.</param>
    /// <returns>The account's number, or null if the system cannot tell.</returns>
    public static string? Of(IPEndPoint local, IPEndPoint remote)
    {
        for (int attempt = 0; attempt < Tries; attempt++)
        {
            // A program may reach an IPv4 address through an IPv6 socket.
            string? account = Find("/proc/net/tcp", local, remote)
                ?? Find("/proc/net/tcp6", AsIPv6(local), AsIPv6(remote));
            if (account is not null)
            {
                return account;
            }
        }

        return null;
    }

    private static IPEndPoint AsIPv6(IPEndPoint endPoint) => new(endPoint.Address.MapToIPv6(), endPoint.Port);

    private static string? Find(string table, IPEndPoint local, IPEndPoint remote)
    {
        string localText = Spell(local);
        string remoteText = Spell(remote);
        try
        {
            foreach (
                string line in File.ReadLines(table).Where(line => line.Contains(localText, StringComparison.Ordinal))
            )
            {
                // A socket that has been closed has no inode, and is listed as root's whoever had it.
                string[] cells = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
                bool isOpen = cells.Length > InodeColumn && cells[InodeColumn] != "0";
                if (isOpen && cells[LocalColumn] == localText && cells[RemoteColumn] == remoteText)
                {
                    return cells[AccountColumn];
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // This system has no such table.
        }

        return null;
    }

    // The address is printed as 32-bit words in the processor's byte order.
    private static string Spell(IPEndPoint endPoint)
    {
        IEnumerable<string> words = endPoint
            .Address.GetAddressBytes()
            .Chunk(sizeof(uint))
            .Select(word => BitConverter.ToUInt32(word).ToString("X8", CultureInfo.InvariantCulture));
        return $"{string.Concat(words)}:{endPoint.Port:X4}";
    }
}
