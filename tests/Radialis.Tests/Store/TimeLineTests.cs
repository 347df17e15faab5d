using CsCheck;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Tests.Store;

public class TimeLineTests
{
    private const long StartMs = 1_900_000_000_000;
    private const long HourUs = 3_600_000_000;

    /// <summary>
    /// Each letter is a sync, an hour after the last: R with the right clock, and W with one a day ahead.
    /// </summary>
    [Theory]
    [InlineData("RW", 'R', TimeQuality.Approximate)]
    [InlineData("RRW", 'R', TimeQuality.Synced)]
    [InlineData("RWR", 'R', TimeQuality.Synced)]
    [InlineData("WRR", 'R', TimeQuality.Approximate)]
    [InlineData("WRRR", 'R', TimeQuality.Synced)]
    [InlineData("RWW", 'W', TimeQuality.Approximate)]
    [InlineData("RRWW", 'R', TimeQuality.Approximate)]
    [InlineData("RRWWRR", 'R', TimeQuality.Synced)]
    internal void The_most_votes_date_a_whole_boot_and_a_narrow_win_is_marked(
        string syncs,
        char winner,
        TimeQuality quality
    )
    {
        static long ErrorS(char clock) => clock == 'W' ? 86_400 : 0;
        var line = new TimeLine(syncs.Select((clock, hour) => Sync(hour * HourUs, ErrorS(clock))), zones: []);

        Assert.All(Enumerable.Range(0, syncs.Length + 1), hour =>
        {
            Assert.Equal((StartMs / 1000) + (hour * 3600) + ErrorS(winner), line.UtcS(boot: 1, hour * HourUs));
            Assert.Equal(quality, line.At(boot: 1, hour * HourUs).Quality);
        });
    }

    [Fact]
    public void A_timer_that_drifts_more_than_a_crystal_is_still_followed_and_marked()
    {
        const double DriftSPerHour = 18;
        var line = new TimeLine(
            Enumerable.Range(0, 8).Select(day => Sync(24 * day * HourUs, DriftSPerHour * 24 * day)),
            zones: []
        );

        Assert.Equal((StartMs / 1000) + (100 * (3600 + DriftSPerHour)), line.UtcS(boot: 1, 100 * HourUs)!.Value, 0.01);
        Assert.Equal(TimeQuality.Approximate, line.At(boot: 1, 100 * HourUs).Quality);
    }

    [Fact]
    public void Whatever_the_clocks_say_time_never_runs_backwards() =>
        Gen.Int[1, 1_000_000].Check(CheckOrder, cases: 2000);

    private static void CheckOrder(int seed)
    {
        var random = new SeededRandom(seed);
        double[] errorScalesS = [0, 0, 0, 2, 50, 500, 3600, 1e6];
        List<Anchor> anchors = [];
        Dictionary<int, long> lastBeatsUs = [];
        double bootStartS = 0;
        for (int boot = 1; boot <= 5; boot++)
        {
            long lengthUs = (long)(Math.Pow(random.Next(), 4) * 200 * HourUs) + 1;
            for (int count = (int)random.Between(0, 5); count > 0; count--)
            {
                bool isBoard = count == 1 && random.Next() < 0.5;
                double errorS = random.Between(-1, 1) * errorScalesS[(int)random.Between(0, errorScalesS.Length)];
                long timeUs = isBoard ? 0 : (long)(random.Next() * lengthUs);
                anchors.Add(Sync(timeUs, bootStartS + errorS) with { Boot = boot, Remembered = isBoard });
            }

            lastBeatsUs[boot] = lengthUs;
            bootStartS += (lengthUs / 1e6) + (random.Next() < 0.5 ? 1 : 1e4);
        }

        var line = new TimeLine(anchors, zones: [], lastBeatsUs);
        double previousS = 0;
        foreach ((int boot, long lengthUs) in lastBeatsUs.Where(boot => line.IsDated(boot.Key)))
        {
            foreach (long timeUs in Enumerable.Range(0, 201).Select(step => lengthUs * step / 200))
            {
                double utcS = line.UtcS(boot, timeUs)!.Value;
                Assert.InRange(utcS, previousS - 1e-5, double.MaxValue);
                Assert.InRange(line.DeviceTimeUs(boot, utcS) - timeUs, -10_000, 10_000);
                previousS = utcS;
            }
        }
    }

    private static Anchor Sync(long timeUs, double errorS) =>
        new(Boot: 1, timeUs, StartMs + (timeUs / 1000) + (long)(errorS * 1000), Remembered: false);
}
