using System.IO.Compression;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Simulator;

namespace Radialis.Tests.Formats;

/// <summary>A sample of each version of each stored format, made from a simulated device, must open whole for ever.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Store_version_1()
    {
        string[] store = ["--db", _scratch.Write("s.db", Sample("store-v1.db.gz"))];

        List<Dictionary<string, string>> rows = Command.Rows(Command.Succeed(["export", .. store]).Out);

        Assert.Equal(384, rows.Count);
        Assert.Equal(
            ["388", "306.90000", "800.00", "222.3", "190.00", "100.00", "12.5", "188", "2030-01-01T01:05:06.906+01:00", "Radialis-196D", "Sample", "simulated"],
            new[] { "seq", "r_s", "rr_ms", "pat_ms", "sbp", "dbp", "sbp_sd", "width_ms", "time", "device", "wearer", "source" }.Select(column => rows[^1][column]));
        Assert.Matches("190/100 +used", Command.Succeed(["calibrate", "--list", .. store]).Out);
        Assert.Contains("SBP stayed over 180", Command.Succeed(["alerts", .. store]).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Flash_version_1_with_its_journal_identity_and_calibration()
    {
        var device = new SimulatedDevice(Bodies.Metronome(0.8), new HardwareOptions { Seed = 99 });
        Sample("flash-v1.bin.gz").Chunk(4096).Select((sector, i) => (sector, i)).ToList().ForEach(part => part.sector.CopyTo(device.Flash.At(part.i * 4096)));
        device.RunUntil(15);

        LogBatch log = device.ReadLog();

        Assert.Equal("Radialis-196D passkey 617905", device.Printed);
        Assert.Equal((404, 399), (log.Records.Count(record => record.Boot == 1), log.Beats().Count(beat => beat.Boot == 1)));
        Assert.Equal(190, log.Beats().Last(beat => beat.Boot == 2).Sbp!.Value, 1.0);
    }

    [Fact]
    public void Pairings_version_1() =>
        Assert.Equal([new Pairing("Radialis-3F7A", "00:AA:01:01:00:01", 4815)], new Pairings(Repo.File("tests/Radialis.Tests/Formats/pairings-v1.json")).All());

    private static byte[] Sample(string name)
    {
        using var zipped = new GZipStream(File.OpenRead(Repo.File($"tests/Radialis.Tests/Formats/{name}")), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        zipped.CopyTo(bytes);
        return bytes.ToArray();
    }
}
