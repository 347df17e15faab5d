using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Device.Storage;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Chips;

namespace Radialis.Tests.Device;

public class FlashLogTests
{
    private const int SectorBytes = 4096;
    private const int JournalSector = 8;
    private const int MainSector = 136;

    private static readonly IBody Body = Bodies.Metronome(0.83);

    [Fact]
    public void The_whole_chip_holds_six_days_wears_evenly_never_waits_and_mounts_quickly_when_full()
    {
        var clock = new VirtualClock();
        var flash = new W25Q128Model(clock) { EraseUs = 400_000, ProgramUs = 3000 };
        var store = new FlashStore(flash, 4096);
        byte[] bytes = new byte[Radialis.Protocol.Record.MaxBytes];
        long longestUs = 0;
        for (int beat = 0; beat < 1_500_000; beat++)
        {
            // An event for every hundred beats, and 100,000 beats a day.
            bool isEvent = beat % 101 == 100;
            int size = isEvent
                ? new EventRecord().Write(bytes, 0)
                : new BeatRecord { TimeUs = beat * 250L }.Write(bytes, 0);
            store.Log.Append(bytes, size, clock.NowUs);
            for (int pass = 0; pass < 3; pass++)
            {
                long startUs = clock.NowUs;
                store.Finish(startUs);
                store.Start(startUs);
                longestUs = beat > 10 ? Math.Max(longestUs, clock.NowUs - startUs) : 0;
                clock.Spend(288_000);
            }
        }

        Assert.InRange((store.Log.NextSeq - store.Log.OldestSeq) * 100.0 / 101, 600_000, 640_000);
        Assert.Equal((0, 0), (store.Log.Dropped, flash.Violations));
        Assert.InRange(longestUs, 0, 3000);
        Assert.All([flash.EraseCounts[JournalSector..MainSector], flash.EraseCounts[MainSector..]], ring =>
            Assert.InRange(ring.Max() - ring.Min(), 0, 1)
        );

        // Fifteen days at this rate, against 100,000 erases: over 20 years.
        Assert.InRange(flash.EraseCounts.Max(), 1, 200);

        long bootUs = clock.NowUs;
        var again = new FlashStore(flash, 4096);
        again.Finish(bootUs);
        Assert.InRange(clock.NowUs - bootUs, 1, 100_000);
        Assert.Equal(store.Log.NextSeq, again.Log.NextSeq);

        // The sector that was next to be erased may be offered once more.
        Assert.InRange(store.Log.OldestSeq - again.Log.OldestSeq, 0, 16 * 12);

        var random = new SeededRandom(1);
        for (int search = 0; search < 500; search++)
        {
            // A multiple of 101 is always a beat.
            int seq = (int)random.Between(again.Log.OldestSeq + 101, again.Log.NextSeq) / 101 * 101;
            Assert.Equal(seq * 250L, FindBeat(again.Log, seq, mostSteps: 12).TimeUs);
        }
    }

    [Fact]
    public void A_worn_out_sector_is_stepped_over_before_and_after_a_restart()
    {
        var device = new SimulatedDevice(Body);
        device.Flash.WornOut.UnionWith([JournalSector + 1, MainSector + 1]);
        device.RunUntil(600);
        int committed = device.Firmware.Store.Log.NextSeq;
        Assert.Equal(32, device.Firmware.Store.FailedWrites);
        device.CutPower();

        LogBatch log = device.ReadLog();

        Assert.Empty(log.Missing);
        Assert.InRange(committed, 710, log.Records.Count(record => record.Boot == 1));
    }

    [Fact]
    public void A_page_that_rots_is_reported_missing_and_its_neighbours_are_not()
    {
        var device = new SimulatedDevice(Body);
        device.RunUntil(300);
        device.Flash.At((MainSector * SectorBytes) + (5 * 256))[100] ^= 1;

        LogBatch log = device.ReadLog();

        Assert.Equal(10, Assert.Single(log.Missing).Count);
        Assert.Equal(log.Range.Count - 10, log.Records.Count);
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void A_chip_that_drops_out_is_found_again_and_the_loss_is_logged(byte floating)
    {
        var device = new SimulatedDevice(Body);
        device.RunUntil(100);
        LogBatch before = device.ReadLog();
        device.Flash.Floating = floating;
        Assert.Throws<ExplainedException>(() => device.Client().Fetch(new LogWindow(before.Range)));
        device.RunUntil(200);
        device.Flash.Floating = null;
        device.RunUntil(260);

        LogBatch after = device.ReadLog();

        Assert.Equal(before.Records.Select(Logs.Text), after.Records.Take(before.Records.Count).Select(Logs.Text));
        int dropped = after.Events().Where(logged => logged.Code == EventCode.RecordsDropped).Sum(drop => drop.Value);
        Assert.Equal((257 - 0.5) / 0.83, after.Beats().Count() + dropped, 3.0);
        Assert.Empty(after.Missing);
    }

    [Fact]
    public void A_chip_full_of_someone_elses_data_becomes_an_empty_log()
    {
        var device = new SimulatedDevice(Body, Logs.SmallFlash);
        var random = new SeededRandom(1);
        for (int sector = 0; sector < Logs.SmallFlash.FlashSectors; sector++)
        {
            random.Fill(device.Flash.At(sector * SectorBytes));
        }

        device.RunUntil(400);
        device.CutPower();

        LogBatch log = device.ReadLog();

        Assert.Equal((0, 0, 0), (log.Range.From, log.Missing.Count, device.Flash.Violations));
        Assert.InRange(log.Beats().Count(), 470, 482);
    }

    private static BeatRecord FindBeat(RecordLog log, int seq, int mostSteps)
    {
        SeekResult result = SeekResult.Searching;
        for (int step = 0; step < mostSteps && result == SeekResult.Searching; step++)
        {
            result = log.Seek(seq);
        }

        var beat = new BeatRecord();
        Assert.Equal(SeekResult.Found, result);
        Assert.True(beat.TryRead(log.FoundPage.Bytes, log.FoundPage.OffsetOf(seq)));
        return beat;
    }
}
