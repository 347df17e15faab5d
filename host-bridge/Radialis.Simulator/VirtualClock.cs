namespace Radialis.Simulator;

/// <summary>True time in the simulated world. It moves only when something spends it.</summary>
internal sealed class VirtualClock : TimeProvider
{
    public long NowUs { get; private set; }

    public double NowS => NowUs / 1e6;

    /// <summary>UTC at time 0.</summary>
    public DateTimeOffset Start { get; set; } = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public override long TimestampFrequency => 1_000_000;

    /// <summary>While set, nothing takes any time.</summary>
    public bool Stopped { get; set; }

    public void Spend(long durationUs) => NowUs += Stopped ? 0 : durationUs;

    public override long GetTimestamp() => NowUs;

    public override DateTimeOffset GetUtcNow() => Start.AddTicks(NowUs * TimeSpan.TicksPerMicrosecond);
}
