using Radialis.Protocol;

namespace Radialis.Bridge;

/// <summary>
/// A device's health in words, for the terminal and the page. A fault is in capitals, with what to check.
/// </summary>
internal static class StatusText
{
    public static string[][] Rows(DeviceStatus status) =>
        [
            ["Device", Device(status)],
            ["ECG and PPG chip", FrontEnd(status)],
            ["ECG", Ecg(status)],
            ["PPG", Ppg(status)],
            ["Motion sensor", MotionSensor(status)],
            ["Arm", Arm(status)],
            ["Force sensor", ForceSensor(status)],
            ["Barometer", Barometer(status)],
            ["Mode", Mode(status)],
            ["Gaps", $"{status.Gaps}, with {status.LostSamples} samples lost; {status.BusErrors} bus errors"],
            ["Loop", Loop(status)],
            ["Battery", Battery(status)],
            ["Flash chip", Flash(status)],
            ["Log", Log(status)],
            ["Calibration", status.Calibrated ? "set" : "none, so no pressure is given"],
        ];

    /// <summary>What a wearer needs while putting the device on.</summary>
    public static string[][] Contact(DeviceStatus status) =>
        [
            ["ECG", Ecg(status)],
            ["PPG", Ppg(status)],
            ["Arm", Arm(status)],
            ["Force dome", ForceDome(status)],
        ];

    private static string Device(DeviceStatus status)
    {
        string name = status.Simulated ? $"{status.Name} (simulated)" : status.Name;
        TimeSpan uptime = TimeSpan.FromSeconds(status.UptimeS);
        return $"{name}, boot {status.Boot}, up {uptime:d\\.hh\\:mm\\:ss} since {Describe(status.BootReason)}";
    }

    private static string FrontEnd(DeviceStatus status) =>
        Describe(status.FrontEnd, "its 3V3, GND, SDA and SCL wires") + Rate(status.SampleRateHz, "samples");

    private static string Ecg(DeviceStatus status) => Describe(status.Ecg, "check both electrodes and their leads");

    private static string Ppg(DeviceStatus status)
    {
        string state = Describe(status.Ppg, "rest a finger lightly on the sensor, out of sunlight");
        return status.LedMa is { } ledMa ? $"{state}, LED at {ledMa:F1} mA" : state;
    }

    private static string MotionSensor(DeviceStatus status) =>
        Describe(status.Motion, "its 3V3, GND, SDA and SCL wires, and that SDO is on GND")
        + Rate(status.ForceRateHz, "ticks");

    private static string Arm(DeviceStatus status)
    {
        string mounting = status.Mounting == Mounting.Reversed ? "the other way round" : "the usual way round";
        return $"{Height(status)}; {status.ArmLengthCm} cm long, worn {mounting}";
    }

    private static string Height(DeviceStatus status)
    {
        if (status.HeightCm is not { } heightCm)
        {
            return "unknown";
        }

        string side = heightCm < 0 ? "below" : "above";
        return $"{Math.Abs(heightCm)} ± {status.HeightSdCm} cm {side} the heart";
    }

    private static string ForceSensor(DeviceStatus status)
    {
        string health = Describe(status.Force, "its four wires to the motion sensor, and their pull-ups");
        if (status.Dome is not { } dome)
        {
            return health;
        }

        string calibration = status.ForceCalibrated ? "calibrated" : "not calibrated as it sits now";
        string advice = dome.IsGood ? "" : $". {dome.Advice}";
        return $"{health}, {calibration}{advice}";
    }

    private static string ForceDome(DeviceStatus status)
    {
        if (status.Dome is not { } dome)
        {
            return Describe(status.Force, "its wires");
        }

        return $"{dome.Advice} Angle {dome.AngleDeg:F0}°, pressed {dome.HoldDownMt:F0} mT, "
            + $"pulse {dome.AmplitudeMicrotesla:F0} µT, quality {dome.Quality}.";
    }

    private static string Barometer(DeviceStatus status) =>
        Describe(status.Barometer, "its Qwiic cable") + Rate(status.BarometerRateHz, "samples");

    private static string Mode(DeviceStatus status) =>
        status.Mode == MeasuringMode.Interval
            ? "interval: a minute at a time, and all the time while connected"
            : "continuous";

    private static string Loop(DeviceStatus status) =>
        $"{status.MeanPassMs:F1} ms a pass, {status.LongestPassMs:F1} ms at most; beyond about 150, samples are lost";

    private static string Battery(DeviceStatus status) =>
        status.BatteryPercent is { } percent
            ? $"{percent} %, {status.BatteryVolts:F2} V"
            : "gauge " + Describe(status.Gauge, "that a battery is plugged in");

    private static string Flash(DeviceStatus status) =>
        Describe(status.Flash, "its 3V3, GND, CS, CLK, DI and DO wires")
        + $"; {status.FailedWrites} failed writes, {status.DroppedRecords} records dropped";

    private static string Log(DeviceStatus status) =>
        $"{status.Records:N0} records, {status.LogUsedPercent:F1} % full, {status.RecordsNotPulled:N0} not yet pulled";

    private static string Rate(double? rateHz, string counted) =>
        rateHz is null ? "" : $", {rateHz:F2} {counted} a second";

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
