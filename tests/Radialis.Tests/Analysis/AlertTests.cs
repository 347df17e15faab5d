using Radialis.Analysis;
using Radialis.Core;

namespace Radialis.Tests.Analysis;

public class AlertTests
{
    [Fact]
    public void A_sustained_change_from_the_usual_level_is_raised_once_and_again_only_after_it_has_cleared() =>
        Assert.Equal(
            [(63, AlertKind.AboveUsual), (83, AlertKind.AboveUsual)],
            Alerts(minute => minute is (>= 60 and < 66) or (>= 67 and < 72) or (>= 80 and < 90) ? 145 : 120)
        );

    [Fact]
    public void A_brief_change_or_a_small_one_is_not() =>
        Assert.Empty(
            Alerts(minute =>
                minute is 60 or 61 ? 190
                : minute > 70 ? 138
                : 120
            )
        );

    [Fact]
    public void Fixed_limits_need_no_usual_level() =>
        Assert.Equal([(3, AlertKind.SbpLow), (3, AlertKind.MapLow)], Alerts(_ => 80));

    [Fact]
    public void Limits_can_be_moved_and_turned_off() =>
        Assert.Equal(
            [(61, AlertKind.SbpHigh)],
            Alerts(
                minute => minute >= 60 ? 150 : 80,
                new AlertLimits(Change: 0, SbpBelow: 0, MapBelow: 0, SbpAbove: 140, Minutes: 1)
            )
        );

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Poor_beats_raise_nothing_even_with_a_few_good_ones_among_them(int everyNthIsGood) =>
        Assert.Empty(
            Alerts(
                minute => minute >= 60 ? 200 : 120,
                quality: second => second < 3600 || (everyNthIsGood > 1 && second % everyNthIsGood == 0) ? 99 : 70
            )
        );

    private static List<(int Minute, AlertKind Kind)> Alerts(
        Func<int, double> sbp,
        AlertLimits? limits = null,
        Func<int, int>? quality = null
    )
    {
        var monitor = new AlertMonitor(limits ?? new AlertLimits());
        return
        [
            .. Enumerable
                .Range(0, 6000)
                .SelectMany(second =>
                    monitor.Add(
                        new Beat
                        {
                            Seq = second,
                            TimeS = second,
                            Sbp = sbp(second / 60),
                            Map = 0.75 * sbp(second / 60),
                            Quality = quality?.Invoke(second) ?? 99,
                        }
                    )
                )
                .Select(alert => (alert.Seq / 60, alert.Kind)),
        ];
    }
}
