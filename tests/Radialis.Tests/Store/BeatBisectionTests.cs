using CsCheck;
using Radialis.Store;

namespace Radialis.Tests.Store;

public sealed class BeatBisectionTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Bisection_finds_the_beat_that_a_scan_finds()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", 2, hour => hour is > 0.5 and < 0.7 ? null : 120, [0.1, 0.2]);
        using Database database = Database.Open(Db, create: false);
        database.Execute("DELETE FROM beats WHERE seq % 7 = 3 OR seq BETWEEN 2000 AND 2500");
        StoredDevice device = new Devices(database).All()[0];
        var records = new RecordStore(database);
        StoredBeat[] beats = [.. records.Beats(device)];

        Gen.Long[-1, 7300].Check(AssertBothFindTheSameBeat);

        void AssertBothFindTheSameBeat(long timeS)
        {
            long timeUs = timeS * 1_000_000;
            StoredBeat scanned = beats.FirstOrDefault(beat => beat.TimeUs >= timeUs);
            StoredBeat bisected = records.Beats(device, records.FirstSeqAt(device, 1, timeUs)).FirstOrDefault();
            Assert.Equal(scanned, bisected);
        }
    }
}
