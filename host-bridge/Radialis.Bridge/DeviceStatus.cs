using System.Numerics;
using Radialis.Bridge.Guidance;
using Radialis.Bridge.Link;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Bridge;

/// <summary>
/// A device's health in everyday units. Null is what a failed chip cannot tell; counts are since boot.
/// </summary>
internal sealed class DeviceStatus(string linkName, DeviceInfo info, Dictionary<StatusField, int> fields)
{
    public string Name => info.Id == 0 ? linkName : Devices.NameOf(info.Id);

    public bool Simulated => info.Simulated;

    public int Boot => info.Boot;

    public BootReason BootReason => (BootReason)Value(StatusField.BootReason);

    public double UptimeS => info.TimeUs / 1e6;

    public SensorHealth FrontEnd => (SensorHealth)Value(StatusField.FrontEndHealth);

    public SensorHealth Flash => (SensorHealth)Value(StatusField.FlashHealth);

    public SensorHealth Gauge => (SensorHealth)Value(StatusField.GaugeHealth);

    public SensorHealth Motion => (SensorHealth)Value(StatusField.MotionHealth);

    public SensorHealth Force => (SensorHealth)Value(StatusField.ForceHealth);

    public SensorHealth Barometer => (SensorHealth)Value(StatusField.AirHealth);

    public double? ForceRateHz => Optional(StatusField.ForceRateMilliHz) / 1000.0;

    public double? BarometerRateHz => Optional(StatusField.AirRateMilliHz) / 1000.0;

    public ArmPosition Arm => (ArmPosition)Value(StatusField.Arm);

    public int? HeightCm => Optional(StatusField.HeightCm);

    public int? HeightSdCm => Optional(StatusField.HeightSdCm);

    public int ArmLengthCm => Value(StatusField.ArmLengthCm);

    public Mounting Mounting => (Mounting)Value(StatusField.Mounting);

    public MeasuringMode Mode => (MeasuringMode)Value(StatusField.Mode);

    public DomeFit? Dome => Optional(StatusField.ForceZ) is null ? null : FitOfDome();

    public bool ForceCalibrated => Value(StatusField.ForceCalibrated) != 0;

    public SignalState? Ecg => (SignalState?)Optional(StatusField.EcgState);

    public SignalState? Ppg => (SignalState?)Optional(StatusField.PpgState);

    public double? SampleRateHz => Optional(StatusField.SampleRateMilliHz) / 1000.0;

    public double? LedMa => Optional(StatusField.LedMicroamps) / 1000.0;

    public int Gaps => Value(StatusField.Gaps);

    public int LostSamples => Value(StatusField.LostSamples);

    public int BusErrors => Value(StatusField.BusErrors);

    public double MeanPassMs => Value(StatusField.MeanPassUs) / 1000.0;

    public double LongestPassMs => Value(StatusField.LongestPassUs) / 1000.0;

    public int? BatteryPercent => Optional(StatusField.BatteryPercent);

    public double? BatteryVolts => Optional(StatusField.BatteryMillivolts) / 1000.0;

    public int Records => info.NextSeq - info.OldestSeq;

    public int RecordsNotPulled => info.NextSeq - Math.Max(info.AcknowledgedSeq, info.OldestSeq);

    public double LogUsedPercent =>
        Math.Min(100.0 * Value(StatusField.LogPagesUsed) / Value(StatusField.LogPages), 100);

    public int FailedWrites => Value(StatusField.FailedWrites);

    public int DroppedRecords => Value(StatusField.DroppedRecords);

    public bool Calibrated => Value(StatusField.Calibrated) != 0;

    public static DeviceStatus Ask(DeviceClient client) => new(client.Name, client.Hello().Info, client.GetStatus());

    private DomeFit FitOfDome() =>
        DomeFit.Of(
            field: new Vector3(Value(StatusField.ForceX), Value(StatusField.ForceY), Value(StatusField.ForceZ)),
            amplitude: Value(StatusField.ForceAmplitude),
            quality: Value(StatusField.ForceQuality),
            moving: Value(StatusField.Moving) != 0
        );

    private int Value(StatusField field) => Optional(field) ?? 0;

    private int? Optional(StatusField field) => fields.TryGetValue(field, out int value) ? value : null;
}
