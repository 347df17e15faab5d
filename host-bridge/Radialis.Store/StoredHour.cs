using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radialis.Analysis.Days;
using Radialis.Analysis.Hindsight;

namespace Radialis.Store;

/// <summary>An hour of device time, counted from its boot, with its sixty minutes as they are stored.</summary>
/// <param name="Hour">Its number.</param>
/// <param name="Bytes">The minutes' sums.</param>
/// <param name="PulseBytes">Their pulses, or null until <see cref="PulseBackfill"/> has reached the hour.</param>
internal sealed record StoredHour(long Hour, byte[] Bytes, byte[]? PulseBytes)
{
    public const int MinutesPerHour = 60;
    public const long MinuteUs = 60_000_000;
    public const long HourUs = MinutesPerHour * MinuteUs;

    /// <summary>A view of the bytes, so changing a minute changes them.</summary>
    public Span<MinuteSums> Minutes => MemoryMarshal.Cast<byte, MinuteSums>(Bytes.AsSpan());

    /// <summary>Likewise. It is empty if the hour has none yet.</summary>
    public Span<MinutePulse> Pulses => MemoryMarshal.Cast<byte, MinutePulse>(PulseBytes.AsSpan());

    public static StoredHour Empty(long hour) =>
        new(
            hour,
            new byte[MinutesPerHour * Unsafe.SizeOf<MinuteSums>()],
            new byte[MinutesPerHour * Unsafe.SizeOf<MinutePulse>()]
        );

    /// <summary>Which of its hour's minutes a time is in.</summary>
    public static int MinuteOf(long timeUs) => (int)(timeUs / MinuteUs % MinutesPerHour);
}
