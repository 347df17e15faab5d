using System.CommandLine;
using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Protocol;

namespace Radialis.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string?> device = Options.Device();
        Option<bool> json = Options.Json();
        Command command = Options.Command("status", "Show a device's sensors, rates, gaps, battery and log.", "", device, json);
        command.SetAction(given =>
        {
            using var connector = new DeviceConnector(terminal.Cancel);
            using ITransport link = connector.Connect(given.GetValue(device));
            DeviceStatus status = DeviceStatus.Ask(new DeviceClient(link, TimeProvider.System, terminal.Cancel));
            if (given.GetValue(json))
            {
                terminal.PrintJson(status);
            }
            else
            {
                terminal.PrintTable(["", ""], Rows(status));
            }
        });
        return command;
    }

    private static string[][] Rows(DeviceStatus status) =>
    [
        ["Device", $"{status.Name}{(status.Simulated ? " (simulated)" : "")}, boot {status.Boot}, up {TimeSpan.FromSeconds(status.UptimeS):d\\.hh\\:mm\\:ss} since {Describe(status.BootReason)}"],
        ["ECG and PPG chip", Describe(status.FrontEnd, "its 3V3, GND, SDA and SCL wires") + (status.SampleRateHz is { } rateHz ? $", {rateHz:F2} samples a second" : "")],
        ["ECG", Describe(status.Ecg, "check both electrodes and their leads")],
        ["PPG", Describe(status.Ppg, "rest a finger lightly on the sensor, out of sunlight") + (status.LedMa is { } ledMa ? $", LED at {ledMa:F1} mA" : "")],
        ["Gaps", $"{status.Gaps}, with {status.LostSamples} samples lost; {status.BusErrors} bus errors"],
        ["Loop", $"{status.MeanPassMs:F1} ms a pass, {status.LongestPassMs:F1} ms at most; beyond about 80, samples are lost"],
        ["Battery", status.BatteryPercent is { } percent ? $"{percent} %, {status.BatteryVolts:F2} V" : "gauge " + Describe(status.Gauge, "that a battery is plugged in")],
        ["Flash chip", Describe(status.Flash, "its 3V3, GND, CS, CLK, DI and DO wires") + $"; {status.FailedWrites} failed writes, {status.DroppedRecords} records dropped"],
        ["Log", $"{status.Records:N0} records, {status.LogUsedPercent:F1} % full, {status.RecordsNotPulled:N0} not yet pulled"],
        ["Calibration", status.Calibrated ? "set" : "none, so no pressure is given"],
    ];

    private static string Describe(BootReason reason) => reason switch
    {
        BootReason.PowerOn => "power-on",
        BootReason.Hang => "a hang",
        BootReason.Crash => "a crash",
        _ => "a planned restart",
    };

    private static string Describe(SensorHealth health, string wiring) => health switch
    {
        SensorHealth.Running => "running",
        SensorHealth.Starting => "starting",
        SensorHealth.NoAnswer => $"NOT ANSWERING: check {wiring}",
        SensorHealth.WrongChip => "WRONG CHIP: check the part against the parts list",
        SensorHealth.SetupRefused => "NOT TAKING WRITES: check its supply, or replace it",
        SensorHealth.BrownOut => "LOST POWER: check its 3V3 wire, and charge the battery",
        _ => "GIVING BAD DATA: shorten its wires, or replace it",
    };

    private static string Describe(SignalState? state, string advice) => state switch
    {
        null => "no samples",
        SignalState.Good => "good",
        SignalState.Flat => $"FLAT: {advice}",
        SignalState.Noise => $"NOISE: keep still, and {advice}",
        _ => $"NO CONTACT: {advice}",
    };
}
