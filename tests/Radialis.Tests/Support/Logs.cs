using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Device.Storage;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Tests.Support;

internal static class Logs
{
    /// <summary>A flash whose log wraps after about a quarter of an hour.</summary>
    public static HardwareOptions SmallFlash { get; } =
        new() { FlashSectors = FlashStore.SettingsSectors + FlashStore.JournalSectors + 8 };

    /// <summary>A calibration that gives the same pressure whatever the beat.</summary>
    public static CalibrationRecord Calibration(int sbp)
    {
        var record = new CalibrationRecord
        {
            HalfLifeS = 300,
            BelowQ4 = 3200,
            AboveQ4 = 3200,
            AskSdQ2 = 400,
        };
        record.ReferenceQ4[Features.Arrival] = 220 * 16;
        record.Sbp.LevelQ2 = sbp * 4;
        record.Dbp.LevelQ2 = 70 * 4;
        record.Sbp.BaseSdQ2 = 10 * 4;
        record.Dbp.BaseSdQ2 = 5 * 4;
        return record;
    }

    public static DeviceClient Client(this SimulatedDevice device) => new(device.Connect(), device.Clock);

    /// <summary>Everything the device has committed, over a perfect link.</summary>
    public static LogBatch ReadLog(this SimulatedDevice device)
    {
        DeviceClient client = device.Client();
        DeviceInfo info = client.HelloOnceSaved().Info;
        var window = new LogWindow(new SeqRange(info.OldestSeq, info.NextSeq));
        client.Fetch(window);
        return window.ToBatch();
    }

    /// <summary>Stops logging, once what has been logged is in flash.</summary>
    public static void Freeze(this SimulatedDevice device)
    {
        device.Firmware.Store.Log.Paused = true;
        device.RunUntil(device.Clock.NowS + 6);
    }

    public static string Text(this LoggedRecord record) =>
        $"{record.Seq} {record.Boot} {Convert.ToHexString(record.Bytes)}";

    public static void AssertStoreEquals(LogBatch log, Database database)
    {
        StoredDevice device = Assert.Single(new Devices(database).All());
        var records = new RecordStore(database);
        Assert.Equal(log.Beats(), records.Beats(device).Select(stored => stored.Beat));
        Assert.Equal(
            log.Records.Where(record => record.Bytes[0] != (byte)RecordKind.Beat).Select(Text),
            records.OtherRecords(device).Select(Text)
        );
        Assert.Equal(log.Range.Until, device.NextSeq);
    }
}
