using System.Runtime.InteropServices;
using Radialis.Analysis.Days;

namespace Radialis.Store;

/// <summary>
/// An hour of device time, counted from its boot, with the sums of its sixty minutes as they are stored.
/// </summary>
internal sealed record StoredHour(long Hour, byte[] Bytes)
{
    public const int MinutesPerHour = 60;
    public const long MinuteUs = 60_000_000;
    public const long HourUs = MinutesPerHour * MinuteUs;

    /// <summary>A view of the bytes, so changing a minute changes them.</summary>
    public Span<MinuteSums> Minutes => MemoryMarshal.Cast<byte, MinuteSums>(Bytes.AsSpan());

    public static StoredHour Of(long hour, MinuteSums[] minutes) =>
        new(hour, MemoryMarshal.AsBytes(minutes.AsSpan()).ToArray());
}
