using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;

namespace Radialis.Validation.Replay;

internal sealed record ReplayOptions
{
    /// <summary>On the recording's clock, in time order. With no wearer to ask, all count as confirmed.</summary>
    public IReadOnlyList<CuffReading> Cuff { get; init; } = [];

    /// <summary>Null finds it from the ECG and PPG.</summary>
    public MonitorDelay? Delay { get; init; }

    /// <summary>Null is the default model.</summary>
    public ModelFitter? Fitter { get; init; }

    public Streams Streams { get; init; }

    /// <summary>
    /// A replay pulls the log as it goes, so 2 MB of flash is plenty, and a long one takes no more memory.
    /// </summary>
    public HardwareOptions Hardware { get; init; } = new() { FlashSectors = 512 };

    /// <summary>
    /// Comes between the scaled recording and the chip, to try the firmware on what scaling would hide.
    /// </summary>
    public Func<IBody, IBody> Disturb { get; init; } = body => body;
}
