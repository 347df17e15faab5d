using Radialis.Analysis;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Tests.Analysis;

public class AlertTests
{
    private const int GoodQuality = 99;
    private const int PoorQuality = 70;

    [Fact]
    public void A_sustained_change_from_the_usual_level_is_raised_once_and_again_only_after_it_has_cleared()
    {
        static double Sbp(int minute) => minute is (>= 60 and < 66) or (>= 67 and < 72) or (>= 80 and < 90) ? 145 : 120;

        Assert.Equal([(63, AlertKind.AboveUsual), (83, AlertKind.AboveUsual)], Alerts(Sbp));
    }

    [Fact]
    public void A_brief_change_or_a_small_one_is_not()
    {
        static double Sbp(int minute) =>
            minute switch
            {
                60 or 61 => 190,
                > 70 => 138,
                _ => 120,
            };

        Assert.Empty(Alerts(Sbp));
    }

    [Fact]
    public void Fixed_limits_need_no_usual_level() =>
        Assert.Equal([(3, AlertKind.SbpLow), (3, AlertKind.MapLow)], Alerts(_ => 80));

    [Fact]
    public void Limits_can_be_moved_and_turned_off()
    {
        var limits = new AlertLimits(Change: 0, SbpBelow: 0, MapBelow: 0, SbpAbove: 140, Minutes: 1);

        Assert.Equal([(61, AlertKind.SbpHigh)], Alerts(minute => minute >= 60 ? 150 : 80, limits));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Poor_beats_raise_nothing_even_with_a_few_good_ones_among_them(int everyNthIsGood)
    {
        bool IsGood(int second) => second < 3600 || (everyNthIsGood > 1 && second % everyNthIsGood == 0);

        Assert.Empty(Alerts(minute => minute >= 60 ? 200 : 120, isGoodAtSecond: IsGood));
    }

    [Fact]
    public void A_real_change_is_still_raised_after_a_change_of_calibration()
    {
        static double Sbp(int minute) =>
            minute switch
            {
                < 50 => 120,
                < 60 => 150,
                _ => 175,
            };

        static CalibrationRecord? Calibration(int minute) =>
            minute is 0 or 50 ? Logs.Calibration((int)Sbp(minute)) : null;

        Assert.Equal([(53, AlertKind.AboveUsual)], Alerts(Sbp));
        Assert.Equal([(63, AlertKind.AboveUsual)], Alerts(Sbp, calibrationAtMinute: Calibration));
    }

    /// <summary>From 100 minutes of a beat a second.</summary>
    private static List<(int Minute, AlertKind Kind)> Alerts(
        Func<int, double> sbpAtMinute,
        AlertLimits? limits = null,
        Func<int, bool>? isGoodAtSecond = null,
        Func<int, CalibrationRecord?>? calibrationAtMinute = null
    )
    {
        var monitor = new AlertMonitor(limits ?? new AlertLimits());
        var alerts = new List<(int Minute, AlertKind Kind)>();
        for (int second = 0; second < 6000; second++)
        {
            if (second % 60 == 1 && calibrationAtMinute?.Invoke(second / 60) is { } calibration)
            {
                monitor.Recalibrate(calibration, boot: 0);
            }

            double sbp = sbpAtMinute(second / 60);
            bool isGood = isGoodAtSecond?.Invoke(second) ?? true;
            var beat = new Beat
            {
                Seq = second,
                TimeS = second,
                Sbp = sbp,
                Map = 0.75 * sbp,
                Quality = isGood ? GoodQuality : PoorQuality,
            };
            alerts.AddRange(monitor.Add(beat).Select(alert => (alert.Seq / 60, alert.Kind)));
        }

        return alerts;
    }
}
