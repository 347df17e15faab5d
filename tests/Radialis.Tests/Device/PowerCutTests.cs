using CsCheck;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Validation;

namespace Radialis.Tests.Device;

public class PowerCutTests
{
    // The first sector of each ring.
    private const int SettingsSector = 0;
    private const int JournalSector = 8;
    private const int MainSector = 136;

    private static readonly IBody Body = Bodies.Metronome(0.83);

    [Fact]
    public void A_cut_at_every_write_and_erase_keeps_all_that_was_committed()
    {
        var device = new SimulatedDevice(Body, Logs.SmallFlash);
        var truth = new Dictionary<int, LoggedRecord>();
        var cuts = new List<Cut>();
        var bridge = new InProcessBridge(device);
        bridge.Pulled += (batch, _) =>
        {
            foreach (LoggedRecord record in batch.Records)
            {
                truth[record.Seq] = record;
            }
        };
        DeviceClient client = device.Client();
        int confirmedSbp = 0;
        int askedSbp = 0;

        // The first boot is cut. So is a later span, chosen so that all three rings wrap during it.
        CutEverythingUntil(120);
        for (int sbp = 100; sbp < 205; sbp++)
        {
            bridge.Pull();
            Calibrate(sbp);
        }

        while (device.Flash.EraseCounts[JournalSector + 124] == 0)
        {
            bridge.RunUntil(device.Clock.NowS + 60);
        }

        int[] erasesBefore = [.. device.Flash.EraseCounts];
        CutEverythingUntil(device.Clock.NowS + 1300);
        bridge.RunUntil(device.Clock.NowS + 20);
        bridge.Pull();

        Assert.All([SettingsSector, JournalSector, MainSector], firstSector =>
            Assert.True(device.Flash.EraseCounts[firstSector] > erasesBefore[firstSector])
        );
        Assert.InRange(cuts.Count, 1500, int.MaxValue);
        Assert.All(cuts, cut =>
        {
            Assert.Equal(Digest(TrueRecords(cut.Kept.From, cut.Kept.Count)), cut.Digest);
            LogBatch lost = new(default, [.. TrueRecords(cut.Kept.Until, 12)], []);
            Assert.InRange(cut.AtS - lost.Beats().First().TimeS, -10, 10);
        });

        IEnumerable<LoggedRecord> TrueRecords(int fromSeq, int count) =>
            Enumerable.Range(fromSeq, count).Select(seq => truth[seq]);

        void Calibrate(int sbp)
        {
            askedSbp = sbp;
            client.Calibrate(Logs.Calibration(sbp));
            confirmedSbp = sbp;
        }

        void CutEverythingUntil(double untilS)
        {
            device.Flash.OnChange = () =>
            {
                for (int attempt = 0; attempt < 4; attempt++)
                {
                    cuts.Add(CutAndRecover(device, cuts.Count, confirmedSbp, askedSbp));
                }
            };
            while (device.Clock.NowS < untilS)
            {
                bridge.RunUntil(device.Clock.NowS + 60);
                Calibrate(100 + ((askedSbp + 1) % 100));
            }

            device.Flash.OnChange = null;
        }
    }

    [Fact]
    public void Cut_after_cut_never_gives_one_number_two_records() =>
        Gen.Int[1, 9999].Check(CutAgainAndAgain, cases: 8);

    private static void CutAgainAndAgain(int seed)
    {
        var random = new SeededRandom(seed);
        var device = new SimulatedDevice(Body, Logs.SmallFlash with { Seed = seed });
        var firstSeen = new Dictionary<int, string>();
        int nextSeq = 0;
        for (int cut = 0; cut < 150; cut++)
        {
            // Often at the very first write after the last cut, as a dying battery does it.
            CutAfter(device, flashChanges: 1 + (int)(Math.Pow(random.Next(), 3) * 25));
            if (cut % 3 != 0)
            {
                continue;
            }

            LogBatch log = device.ReadLog();
            Assert.Empty(log.Missing);
            Assert.InRange(log.Range.Until, nextSeq, int.MaxValue);
            foreach (LoggedRecord record in log.Records)
            {
                firstSeen.TryAdd(record.Seq, record.Text());
                Assert.Equal(firstSeen[record.Seq], record.Text());
            }

            nextSeq = log.Range.Until;
        }

        Assert.InRange(nextSeq, 1500, int.MaxValue);
        Assert.Equal(0, device.Flash.Violations);
    }

    private static void CutAfter(SimulatedDevice device, int flashChanges)
    {
        int changes = 0;
        device.Flash.OnChange = () =>
        {
            changes++;
            if (changes == flashChanges)
            {
                throw new OperationCanceledException();
            }
        };
        Assert.Throws<OperationCanceledException>(() => device.RunUntil(device.Clock.NowS + 600));
        device.Flash.OnChange = null;
        device.CutPower();
    }

    private static Cut CutAndRecover(SimulatedDevice original, int attempt, int confirmedSbp, int askedSbp)
    {
        var device = new SimulatedDevice(Body, Logs.SmallFlash with { Seed = 100 + attempt });
        device.Flash.CopyFrom(original.Flash);
        device.CutPower();
        device.RunUntil(12);
        LogBatch log = device.ReadLog();
        bool hadIdentity = original.Firmware.Store.Ready;

        // A half-erased sector may keep a page or two, with holes after them.
        int wholeFrom = log.Missing.Select(run => run.Until).DefaultIfEmpty(log.Range.From).Max();
        LoggedRecord[] survivors =
        [
            .. log.Records.Where(record => hadIdentity && record.Boot == 1 && record.Seq >= wholeFrom),
        ];
        var kept = new SeqRange(wholeFrom, wholeFrom + survivors.Length);

        // Only the ring's own overwriting may take records, which is at most the sector that was due for erasing.
        Assert.InRange(kept.Until, original.Firmware.Store.Log.NextSeq, int.MaxValue);
        Assert.InRange(kept.From, 0, original.Firmware.Store.Log.OldestSeq + (2 * 16 * 12));
        Assert.Equal(0, device.Flash.Violations);
        if (hadIdentity)
        {
            Assert.Equal(
                (original.Firmware.Store.Settings.Id, original.Printed ?? device.Printed),
                (device.Firmware.Store.Settings.Id, device.Printed)
            );
            Beat newest = log.Beats().Last();
            Assert.Equal(2, newest.Boot);
            Assert.Contains((int)(newest.Sbp ?? 0), new[] { confirmedSbp, askedSbp });
        }

        return new Cut(original.Clock.NowS, kept, Digest(survivors));
    }

    private static int Digest(IEnumerable<LoggedRecord> records) =>
        records.Aggregate(0, (digest, record) =>
            HashCode.Combine(digest, record.Seq, record.Boot, Crc32.Compute(record.Bytes, 0, record.Bytes.Length))
        );

    private sealed record Cut(double AtS, SeqRange Kept, int Digest);
}
