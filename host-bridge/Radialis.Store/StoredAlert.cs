using NodaTime;
using Radialis.Analysis;

namespace Radialis.Store;

/// <summary>A logged alert. Its time is null when its boot cannot be dated.</summary>
internal sealed record StoredAlert(OffsetDateTime? Time, string Device, bool Simulated, Alert Alert)
{
    public override string ToString() =>
        $"{WhatHappened()} (estimated {Alert.MmHg:F0} mmHg){(Simulated ? ", simulated" : "")}";

    private string WhatHappened() =>
        Alert.Kind switch
        {
            AlertKind.SbpLow => $"SBP stayed under {Alert.LimitMmHg:F0}",
            AlertKind.MapLow => $"MAP stayed under {Alert.LimitMmHg:F0}",
            AlertKind.SbpHigh => $"SBP stayed over {Alert.LimitMmHg:F0}",
            AlertKind.BelowUsual => $"SBP stayed well below its usual level, under {Alert.LimitMmHg:F0}",
            _ => $"SBP stayed well above its usual level, over {Alert.LimitMmHg:F0}",
        };
}
