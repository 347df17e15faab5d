using CsCheck;
using Radialis.Analysis.Rhythm;
using Radialis.Protocol;

namespace Radialis.Tests.Rhythm;

public class HalfMinuteTests
{
    private const int Cases = 200;

    [Theory]
    [InlineData("a normal rhythm")]
    [InlineData("deep sinus arrhythmia")]
    [InlineData("quadrigeminy")]
    [InlineData("isolated early beats")]
    [InlineData("missed beats")]
    [InlineData("doubled beats")]
    [InlineData("pauses")]
    [InlineData("an exercise ramp")]
    public void What_a_regular_heart_does_is_regular(string kind)
    {
        RhythmVerdict[] verdicts = Verdicts(hearts => Hearts.Beats(RegularHeart(kind, hearts), 30));

        Assert.InRange(verdicts.Count(verdict => verdict == RhythmVerdict.Irregular), 0, 0.02 * Cases);
        Assert.InRange(verdicts.Count(verdict => verdict == RhythmVerdict.Regular), 0.9 * Cases, Cases);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Minutes_in_which_every_second_or_third_beat_is_early_are_an_episode(int every)
    {
        int Episodes(int seed) =>
            Hearts.Judge(Hearts.Beats(new Hearts(seed).EarlyBeats(every), 180), 180).Episodes.Count;

        Assert.InRange(Enumerable.Range(1, Cases).Count(seed => Episodes(seed) == 1), 0.98 * Cases, Cases);
    }

    [Theory]
    [InlineData(BeatFlags.None, 97, "Irregular")]
    [InlineData(BeatFlags.Moving, 97, "Irregular")]
    [InlineData(BeatFlags.PpgNoise, 10, "Irregular")]
    [InlineData(BeatFlags.Moving | BeatFlags.NoPulse | BeatFlags.PpgNoise, 48, "Irregular")]
    [InlineData(BeatFlags.NoRPeak, 97, "Irregular")]
    [InlineData(BeatFlags.Moving, 60, "Unreadable")]
    [InlineData(BeatFlags.NoRPeak | BeatFlags.Moving, 97, "Unreadable")]
    [InlineData(BeatFlags.NoRPeak | BeatFlags.ForcePulse, 97, "Unreadable")]
    public void Random_intervals_are_irregular_where_the_beats_can_be_trusted(
        BeatFlags flags,
        int quality,
        string expected
    )
    {
        RhythmVerdict[] verdicts = Verdicts(hearts =>
            Hearts.Beats(hearts.Fibrillation(), 30, flags).ConvertAll(beat => beat with { Quality = quality })
        );

        Assert.InRange(verdicts.Count(verdict => $"{verdict}" == expected), 0.98 * Cases, Cases);
    }

    [Fact]
    public void A_poor_signal_does_not_make_random_intervals_regular()
    {
        RhythmVerdict[] verdicts = Verdicts(hearts =>
            Hearts.Beats(hearts.Fibrillation(), 30).ConvertAll(beat => beat with { Quality = 40 })
        );

        Assert.InRange(verdicts.Count(verdict => verdict == RhythmVerdict.Regular), 0, 0.01 * Cases);
    }

    [Fact]
    public void A_few_seconds_of_beats_in_a_half_minute_are_unreadable()
    {
        List<RhythmBeat> beats = Hearts.Beats((_, _) => 500, 8);

        Assert.Equal(RhythmVerdict.Regular, Hearts.Judge(beats, 8).Verdict);
        Assert.Equal(RhythmVerdict.Unreadable, Hearts.Judge(beats, 30).Verdict);
        Assert.Equal(RhythmVerdict.Unreadable, Hearts.Judge([], 0).Verdict);
    }

    [Fact]
    public void Any_logged_beats_get_a_finite_score_or_none()
    {
        Gen<double> intervalsMs = Gen.Frequency((1, Gen.Const(0.0)), (1, Gen.Const(800.0)), (3, Gen.Double[1, 4000]));
        Gen<int> flags = Gen.Frequency((5, Gen.Const(0)), (1, Gen.Int[0, (1 << 15) - 1]));
        Gen<RhythmBeat> beats = Gen.Select(
            Gen.Double[0, 30],
            intervalsMs,
            Gen.Int[0, 100],
            flags,
            (timeS, intervalMs, quality, bits) => new RhythmBeat(timeS, intervalMs, quality, (BeatFlags)bits)
        );

        beats
            .List[0, 60]
            .Check(some => Assert.True(double.IsFinite(Hearts.Judge(some, 30).HalfMinutes[0].Score ?? 0)), 1000);
    }

    private static RhythmVerdict[] Verdicts(Func<Hearts, List<RhythmBeat>> beats) =>
        [.. Enumerable.Range(1, Cases).Select(seed => Hearts.Judge(beats(new Hearts(seed)), 30).Verdict)];

    private static Heart RegularHeart(string kind, Hearts hearts)
    {
        Heart sinus = hearts.Sinus();
        double split = hearts.Between(0.3, 0.7);
        double pause = hearts.Between(1.5, 3);
        double rampPerS = hearts.Between(0.005, 0.02);
        double DoubledShare(int beat) =>
            (beat % 11) switch
            {
                5 => split,
                6 => 1 - split,
                _ => 1,
            };

        return kind switch
        {
            "deep sinus arrhythmia" => hearts.Sinus(swing: hearts.Between(0.08, 0.18)),
            "quadrigeminy" => hearts.EarlyBeats(every: 4),
            "isolated early beats" => hearts.EarlyBeats(every: 9),
            "missed beats" => (timeS, beat) => sinus(timeS, beat) * (beat % 8 == 0 ? 2 : 1),
            "doubled beats" => (timeS, beat) => sinus(timeS, beat) * DoubledShare(beat),
            "pauses" => (timeS, beat) => sinus(timeS, beat) * (beat % 13 == 0 ? pause : 1),
            "an exercise ramp" => (timeS, _) => 600 * Math.Exp(-rampPerS * timeS) * hearts.Between(0.99, 1.01),
            _ => sinus,
        };
    }
}
