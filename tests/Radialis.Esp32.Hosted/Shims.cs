using Radialis.Hosted;

namespace Radialis.Esp32;

// In the firmware's own namespace these come before mscorlib's, and put it in virtual time.

internal static class Console
{
    public static void WriteLine(string line) => HostedBoard.Current.Printed.Add(line);
}

internal static class DateTime
{
    public static System.DateTime UnixEpoch => System.DateTime.UnixEpoch;

    public static System.DateTime UtcNow => HostedBoard.Current.WallClock;
}
