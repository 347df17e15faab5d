using Radialis.Drivers;

namespace Radialis.Simulator;

/// <summary>How the simulated hardware differs from the ideal.</summary>
internal sealed record HardwareOptions
{
    /// <summary>Decides the device's identity and every small delay.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Of the ECG and PPG chip: 0.02 is 2 % fast.</summary>
    public double ChipClockError { get; init; }

    /// <summary>Of the motion sensor, which also paces the force sensor.</summary>
    public double MotionClockError { get; init; }

    public double AirClockError { get; init; }

    /// <summary>Of the processor's timer.</summary>
    public double CrystalError { get; init; }

    /// <summary>The interpreter stops for <see cref="StallMs"/> this often, as it does to collect garbage.</summary>
    public double StallEveryS { get; init; } = double.PositiveInfinity;

    public int StallMs { get; init; } = 300;

    /// <summary>Added to every sleep, which makes the FIFO's blocks longer.</summary>
    public int OversleepMs { get; init; }

    /// <summary>Fewer sectors make the log wrap sooner.</summary>
    public int FlashSectors { get; init; } = W25Q128.Sectors;
}
