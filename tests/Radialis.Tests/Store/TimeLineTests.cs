using NodaTime;
using Radialis.Store;

namespace Radialis.Tests.Store;

public class TimeLineTests
{
    [Fact]
    public void Times_between_laptops_that_disagree_are_marked()
    {
        var first = new Anchor(Boot: 1, TimeUs: 0, UtcMs: 1_900_000_000_000, Remembered: false);
        var anHourAhead = new Anchor(Boot: 1, TimeUs: 100_000_000, UtcMs: 1_900_003_700_000, Remembered: false);
        var line = new TimeLine([first, anHourAhead], zones: []);

        (OffsetDateTime? time, TimeQuality quality) = line.At(boot: 1, timeUs: 50_000_000);

        Assert.Equal(Instant.FromUnixTimeSeconds(1_900_003_650), time!.Value.ToInstant());
        Assert.Equal(TimeQuality.Approximate, quality);
        Assert.Equal(TimeQuality.Synced, line.At(boot: 1, timeUs: 150_000_000).Quality);
    }
}
