using CsCheck;
using NodaTime;
using NodaTime.Text;
using Radialis.Core;

namespace Radialis.Tests.Core;

public class TypedTimeTests
{
    private static readonly DateTimeZone Berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
    private static readonly Instant Now = Instant.FromUtc(2030, 7, 1, 12, 0);

    [Theory]
    [InlineData("9:05", "2030-07-01T07:05:00Z")]
    [InlineData("23:30", "2030-06-30T21:30:00Z")]
    [InlineData("2030-01-31 14:05:30", "2030-01-31T13:05:30Z")]
    [InlineData("2030-01-31T14:05:00.250-05:00", "2030-01-31T19:05:00.25Z")]
    [InlineData("2030-01-31T14:05Z", "2030-01-31T14:05:00Z")]
    [InlineData("2030-01-31T24:00", "2030-01-31T23:00:00Z")]
    [InlineData("8:15 pm", "2030-06-30T18:15:00Z")]
    [InlineData("Thu 31 Jan 2030, 2:05 PM", "2030-01-31T13:05:00Z")]
    [InlineData("31.01.2030 14:05", "2030-01-31T13:05:00Z")]
    [InlineData("05/05/2030 14:05", "2030-05-05T12:05:00Z")]
    public void A_time_is_read_in_the_wearers_zone(string text, string utc) =>
        Assert.Equal(DateTimeOffset.Parse(utc, null), TypedTime.Parse(text, Now, Berlin)?.ToDateTimeOffset());

    [Theory]
    [InlineData("01/02/2030 14:05")]
    [InlineData("31/01/30 14:05")]
    [InlineData("Monday 8:00")]
    [InlineData("yesterday 8:00")]
    [InlineData("08:00-09:00")]
    [InlineData("14:05.5")]
    [InlineData("24:00")]
    [InlineData("2030-01-31 25:00")]
    [InlineData("2030-01-31 14:05 CET")]
    [InlineData("2030-01-31")]
    [InlineData("0020-12-20T14:05")]
    [InlineData("9999-12-31T23:59-18:00")]
    public void A_time_that_could_mean_something_else_is_never_guessed(string text) =>
        Assert.Null(TypedTime.Parse(text, Now, Berlin));

    [Fact]
    public void A_time_that_came_twice_needs_its_offset()
    {
        var refusal = Assert.Throws<ExplainedException>(() => TypedTime.Parse("2030-10-27 02:30", Now, Berlin));
        Assert.Contains("Add its offset", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Any_iso_time_is_read_to_the_nanosecond()
    {
        Gen<long> sinceEpochNs = Gen.Long[0, 7_000_000_000_000_000_000];
        Gen<int> offsetS = Gen.Int[-18 * 3600, 18 * 3600];
        Gen.Select(sinceEpochNs, offsetS, Gen.Int[0, 2].Select(power => (int)Math.Pow(60, power)))
            .Check(
                drawn =>
                {
                    (long ns, int seconds, int stepS) = drawn;
                    Instant instant = NodaConstants.UnixEpoch.PlusNanoseconds(ns);
                    OffsetDateTime local = instant.WithOffset(Offset.FromSeconds(seconds / stepS * stepS));
                    Assert.Equal(
                        instant,
                        TypedTime.Parse(OffsetDateTimePattern.ExtendedIso.Format(local), Now, Berlin)
                    );
                },
                cases: 5000
            );
    }

    [Theory]
    [InlineData("2030-01-31", true)]
    [InlineData("31 Jan 2030", true)]
    [InlineData("1/31/2030", true)]
    [InlineData("01/02/2030", false)]
    [InlineData("2030-01-31 14:05", false)]
    [InlineData("1969-01-31", false)]
    [InlineData("0001-01-01", false)]
    public void A_day_is_taken_only_when_it_can_be_just_one(string text, bool isTaken) =>
        Assert.Equal(isTaken ? new LocalDate(2030, 1, 31) : null, TypedTime.Date(text, Berlin));
}
