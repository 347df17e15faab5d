using CsCheck;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Validation;

namespace Radialis.Tests.Device;

public class PowerCutTests
{
    private static readonly IBody Body = Bodies.Metronome(0.83);

    [Fact]
    public void A_cut_at_every_write_and_erase_keeps_all_that_was_committed()
    {
        var device = new SimulatedDevice(Body, Logs.SmallFlash);
        var truth = new Dictionary<int, LoggedRecord>();
        var cuts = new List<Cut>();
        var bench = new InProcessBridge(device);
        bench.Pulled += (batch, _) => batch.Records.ToList().ForEach(record => truth[record.Seq] = record);
        DeviceClient client = device.Client();
        (int confirmed, int asked) = (0, 0);

        // The first boot is cut. So is a later stretch, chosen so that all three rings wrap during it.
        CutEverythingUntil(120);
        for (int sbp = 100; sbp < 215; sbp++)
        {
            bench.Pull();
            Calibrate(sbp);
        }

        while (device.Flash.EraseCounts[8 + 124] == 0)
        {
            bench.RunUntil(device.Clock.NowS + 60);
        }

        int[] erasesBefore = [.. device.Flash.EraseCounts];
        CutEverythingUntil(device.Clock.NowS + 1300);
        bench.RunUntil(device.Clock.NowS + 20);
        bench.Pull();

        Assert.All([0, 8, 136], firstSector =>
            Assert.True(device.Flash.EraseCounts[firstSector] > erasesBefore[firstSector])
        );
        Assert.InRange(cuts.Count, 1500, int.MaxValue);
        Assert.All(cuts, cut =>
        {
            Assert.Equal(Digest(Enumerable.Range(cut.Kept.From, cut.Kept.Count).Select(seq => truth[seq])), cut.Digest);
            LogBatch lost = new(default, [.. Enumerable.Range(cut.Kept.Until, 12).Select(seq => truth[seq])], []);
            Assert.InRange(cut.AtS - lost.Beats().First().TimeS, -10, 10);
        });

        void Calibrate(int sbp)
        {
            asked = sbp;
            client.Calibrate(Logs.Calibration(sbp));
            confirmed = sbp;
        }

        void CutEverythingUntil(double untilS)
        {
            device.Flash.OnChange = () =>
                cuts.AddRange(Enumerable.Range(0, 4).Select(_ => CutAndRecover(device, cuts.Count, confirmed, asked)));
            while (device.Clock.NowS < untilS)
            {
                bench.RunUntil(device.Clock.NowS + 60);
                Calibrate(100 + ((asked + 1) % 100));
            }

            device.Flash.OnChange = null;
        }
    }

    [Fact]
    public void Cut_after_cut_never_gives_one_number_two_records() =>
        Gen.Int[1, 9999]
            .Check(
                seed =>
                {
                    var random = new SeededRandom(seed);
                    var device = new SimulatedDevice(Body, Logs.SmallFlash with { Seed = seed });
                    var seen = new Dictionary<int, string>();
                    int nextSeq = 0;
                    for (int cut = 0; cut < 150; cut++)
                    {
                        // Often at the very first write after the last cut, as a dying battery does it.
                        int changesLeft = 1 + (int)(Math.Pow(random.Next(), 3) * 25);
                        device.Flash.OnChange = () =>
                            _ = --changesLeft == 0 ? throw new OperationCanceledException() : 0;
                        Assert.Throws<OperationCanceledException>(() => device.RunUntil(device.Clock.NowS + 600));
                        device.Flash.OnChange = null;
                        device.CutPower();
                        if (cut % 3 == 0)
                        {
                            LogBatch log = device.ReadLog();
                            Assert.Empty(log.Missing);
                            Assert.InRange(log.Range.Until, nextSeq, int.MaxValue);
                            Assert.All(log.Records, record =>
                                Assert.Equal(
                                    seen.TryAdd(record.Seq, record.Text()) ? record.Text() : seen[record.Seq],
                                    record.Text()
                                )
                            );
                            nextSeq = log.Range.Until;
                        }
                    }

                    Assert.InRange(nextSeq, 1500, int.MaxValue);
                    Assert.Equal(0, device.Flash.Violations);
                },
                cases: 8
            );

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
        LoggedRecord[] old =
        [
            .. log.Records.Where(record => hadIdentity && record.Boot == 1 && record.Seq >= wholeFrom),
        ];
        var kept = new SeqRange(wholeFrom, wholeFrom + old.Length);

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

        return new Cut(original.Clock.NowS, kept, Digest(old));
    }

    private static int Digest(IEnumerable<LoggedRecord> records) =>
        records.Aggregate(0, (digest, record) =>
            HashCode.Combine(digest, record.Seq, record.Boot, Crc32.Compute(record.Bytes, 0, record.Bytes.Length))
        );

    private sealed record Cut(double AtS, SeqRange Kept, int Digest);
}
