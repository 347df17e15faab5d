using Radialis.Protocol;

namespace Radialis.Bridge;

/// <summary>A device's health in words, for the terminal and the page. A fault is in capitals, with what to check.</summary>
internal static class StatusText
{
    public static string[][] Rows(DeviceStatus status) =>
        [
            [
                "Device",
                $"{status.Name}{(status.Simulated ? " (simulated)" : "")}, boot {status.Boot}, up {TimeSpan.FromSeconds(status.UptimeS):d\\.hh\\:mm\\:ss} since {Describe(status.BootReason)}",
            ],
            [
                "ECG and PPG chip",
                Describe(status.FrontEnd, "its 3V3, GND, SDA and SCL wires")
                    + (status.SampleRateHz is { } rateHz ? $", {rateHz:F2} samples a second" : ""),
            ],
            ["ECG", Describe(status.Ecg, "check both electrodes and their leads")],
            [
                "PPG",
                Describe(status.Ppg, "rest a finger lightly on the sensor, out of sunlight")
                    + (status.LedMa is { } ledMa ? $", LED at {ledMa:F1} mA" : ""),
            ],
            [
                "Motion sensor",
                Describe(status.Motion, "its 3V3, GND, SDA and SCL wires, and that SDO is on GND")
                    + (status.ForceRateHz is { } tickHz ? $", {tickHz:F2} ticks a second" : ""),
            ],
            [
                "Arm",
                (
                    status.HeightCm is { } cm
                        ? $"{Math.Abs(cm)} ± {status.HeightSdCm} cm {(cm < 0 ? "below" : "above")} the heart"
                        : "unknown"
                )
                    + $"; {status.ArmLengthCm} cm long, worn {(status.Mounting == Mounting.Reversed ? "the other way round" : "the usual way round")}",
            ],
            [
                "Force sensor",
                Describe(status.Force, "its four wires to the motion sensor, and their pull-ups")
                    + (
                        status.Dome is { } dome
                            ? $", {(status.ForceCalibrated ? "calibrated" : "not calibrated as it sits now")}{(dome.IsGood ? "" : ". " + dome.Advice)}"
                            : ""
                    ),
            ],
            [
                "Barometer",
                Describe(status.Barometer, "its Qwiic cable")
                    + (status.BarometerRateHz is { } airHz ? $", {airHz:F2} samples a second" : ""),
            ],
            [
                "Mode",
                status.Mode == MeasuringMode.Interval
                    ? "interval: a minute at a time, and all the time while connected"
                    : "continuous",
            ],
            ["Gaps", $"{status.Gaps}, with {status.LostSamples} samples lost; {status.BusErrors} bus errors"],
            [
                "Loop",
                $"{status.MeanPassMs:F1} ms a pass, {status.LongestPassMs:F1} ms at most; beyond about 150, samples are lost",
            ],
            [
                "Battery",
                status.BatteryPercent is { } percent
                    ? $"{percent} %, {status.BatteryVolts:F2} V"
                    : "gauge " + Describe(status.Gauge, "that a battery is plugged in"),
            ],
            [
                "Flash chip",
                Describe(status.Flash, "its 3V3, GND, CS, CLK, DI and DO wires")
                    + $"; {status.FailedWrites} failed writes, {status.DroppedRecords} records dropped",
            ],
            [
                "Log",
                $"{status.Records:N0} records, {status.LogUsedPercent:F1} % full, {status.RecordsNotPulled:N0} not yet pulled",
            ],
            ["Calibration", status.Calibrated ? "set" : "none, so no pressure is given"],
        ];

    /// <summary>What a wearer needs while putting the device on.</summary>
    public static string[][] Contact(DeviceStatus status) =>
        [
            .. Rows(status).Where(row => row[0] is "ECG" or "PPG" or "Arm"),
            [
                "Force dome",
                status.Dome is { } dome
                    ? $"{dome.Advice} Angle {dome.AngleDeg:F0}°, pressed {dome.HoldDownMt:F0} mT, pulse {dome.AmplitudeMicrotesla:F0} µT, quality {dome.Quality}."
                    : Describe(status.Force, "its wires"),
            ],
        ];

    private static string Describe(BootReason reason) =>
        reason switch
        {
            BootReason.PowerOn => "power-on",
            BootReason.Hang => "a hang",
            BootReason.Crash => "a crash",
            _ => "a planned restart",
        };

    private static string Describe(SensorHealth health, string wiring) =>
        health switch
        {
            SensorHealth.Running => "running",
            SensorHealth.Starting => "starting",
            SensorHealth.NoAnswer => $"NOT ANSWERING: check {wiring}",
            SensorHealth.WrongChip => "WRONG CHIP: check the part against the parts list",
            SensorHealth.SetupRefused => "NOT TAKING WRITES: check its supply, or replace it",
            SensorHealth.BrownOut => "LOST POWER: check its 3V3 wire, and charge the battery",
            _ => "GIVING BAD DATA: shorten its wires, or replace it",
        };

    private static string Describe(SignalState? state, string advice) =>
        state switch
        {
            null => "no samples",
            SignalState.Good => "good",
            SignalState.Flat => $"FLAT: {advice}",
            SignalState.Noise => $"NOISE: keep still, and {advice}",
            _ => $"NO CONTACT: {advice}",
        };
}
