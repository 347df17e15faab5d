using CsCheck;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Tests.Signals;

public class DetectionTests
{
    private static readonly Gen<int> Seeds = Gen.Int[1, 999];

    [Theory]
    [InlineData(32)]
    [InlineData(71)]
    [InlineData(133)]
    [InlineData(190)]
    public void Every_beat_is_found_and_timed_between_samples(double bpm)
    {
        double rrS = 60 / bpm;
        List<Beat> beats = Run(Bodies.Metronome(rrS), 60);

        AssertAllFound(beats, rrS, seconds: 60, toleranceS: 0.0012);
        Assert.All(beats[5..^2], beat =>
        {
            Assert.Equal(rrS * 1000, beat.RrMs!.Value, 0.6);
            Assert.Equal(220, beat.PatMs!.Value, 12.0);
            Assert.Equal(beats[5].PatMs!.Value, beat.PatMs.Value, 1.5);
        });
    }

    [Theory]
    [InlineData(50, 500)]
    [InlineData(60, 500)]
    [InlineData(0.3, 3000)]
    public void Hum_and_wander_hide_no_beat(double hz, double microvolts)
    {
        IBody body = Bodies.Metronome(0.837).WithEcg((t, ecg) => ecg + (microvolts * double.SinPi(2 * hz * t)));

        AssertAllFound(Run(body, 40), rrS: 0.837, seconds: 40, toleranceS: 0.0015);
    }

    [Theory]
    [InlineData(0.22)]
    [InlineData(0.30)]
    [InlineData(0.38)]
    public void A_T_wave_taller_than_the_R_wave_is_no_beat(double afterS)
    {
        IBody body = Bodies.Metronome(0.95, (_, t) => WaveShape.Normal.At(t) + (5 * WaveShape.TWave.At(t - afterS)));

        AssertAllFound(Run(body, 40), rrS: 0.95, seconds: 40, toleranceS: 0.002);
    }

    [Fact]
    public void A_weak_peak_is_taken_where_a_beat_is_due_and_not_between_beats()
    {
        const double Weak = 0.16;
        static double Ecg(int beat, double t) =>
            beat switch
            {
                20 => Weak * WaveShape.Normal.At(t),
                30 => WaveShape.Normal.At(t) + (Weak * WaveShape.Normal.At(t - 0.45)),
                _ => WaveShape.Normal.At(t),
            };

        List<Beat> beats = Run(Bodies.Metronome(0.8, Ecg), 40);

        AssertAllFound(beats, rrS: 0.8, seconds: 40, toleranceS: 0.002);
    }

    [Theory]
    [InlineData(0.08)]
    [InlineData(12)]
    public void A_sudden_change_of_scale_is_relearned_within_ten_seconds(double scale)
    {
        List<Beat> beats = Run(Bodies.Metronome(0.8).WithEcg((t, ecg) => t < 20.1 ? ecg : ecg * scale), 60);

        Assert.Equal(
            Enumerable.Range(37, 37).Select(n => Math.Round(0.5 + (0.8 * n), 2)),
            beats.Where(beat => beat.RS is > 30 and < 59).Select(beat => Math.Round(beat.TimeS, 2))
        );
    }

    [Fact]
    public void Swapped_leads_change_nothing_at_all()
    {
        Seeds.Check(Property, cases: 10);

        static void Property(int seed)
        {
            (int[] ecg, int[] ppg) = new SimulatedWearer(seed).Sampled(120);
            int[] swappedEcg = [.. ecg.Select(value => -value)];

            Assert.Equal(Stages.Run((ecg, ppg)).Beats, Stages.Run((swappedEcg, ppg)).Beats);
        }
    }

    [Fact]
    public void Block_size_changes_nothing_at_all()
    {
        Seeds.Check(Property, cases: 10);

        static void Property(int seed)
        {
            var random = new SeededRandom(seed);
            (int[], int[]) samples = WithDropouts(new SimulatedWearer(seed), random).Sampled(120);

            Stages smallest = Stages.Run(samples, () => 1);
            Stages largest = Stages.Run(samples, () => 32);
            Stages mixed = Stages.Run(samples, () => 1 + (int)(random.Next() * 32));

            Assert.InRange(smallest.Beats.Count, 100, 250);
            Assert.Equal(smallest.Beats, largest.Beats);
            Assert.Equal(smallest.Events, largest.Events);
            Assert.Equal(smallest.Beats, mixed.Beats);
            Assert.Equal(smallest.Events, mixed.Events);
        }
    }

    [Fact]
    public void Pulses_are_found_with_no_ECG()
    {
        List<Beat> beats = Run(Bodies.Metronome(0.8).WithEcg((_, _) => double.NaN), 40);

        Assert.InRange(beats.Count, 49, 50);
        Assert.All(beats[4..^1], beat =>
        {
            Assert.Equal(BeatFlags.NoRPeak | BeatFlags.EcgOff, beat.Flags);
            Assert.Null(beat.RS);
            Assert.Null(beat.RrMs);
            Assert.Null(beat.PatMs);
            Assert.Equal(800, beat.PulseIntervalMs!.Value, 0.5);
        });
    }

    [Theory]
    [InlineData(true, SignalState.Off, BeatFlags.EcgOff)]
    [InlineData(true, SignalState.Flat, BeatFlags.EcgOff)]
    [InlineData(true, SignalState.Noise, BeatFlags.EcgNoise)]
    [InlineData(false, SignalState.Off, BeatFlags.PpgOff)]
    [InlineData(false, SignalState.Flat, BeatFlags.PpgOff)]
    [InlineData(false, SignalState.Noise, BeatFlags.PpgNoise)]
    public void A_dead_signal_gives_no_arrival_time_says_why_and_recovers(bool ecg, SignalState state, BeatFlags reason)
    {
        var random = new SeededRandom(3);
        double Dead(double level, double noise) =>
            state switch
            {
                SignalState.Off => double.NaN,
                SignalState.Flat => level,
                _ => level + (noise * random.Noise()),
            };
        static bool IsLive(double t) => t is < 20 or > 320;
        var wearer = new SimulatedWearer(2);
        IBody body = ecg
            ? wearer.WithEcg((t, live) => IsLive(t) ? live : Dead(level: 0, noise: 400))
            : wearer.WithPpg((t, live) => IsLive(t) ? live : Dead(level: 700, noise: 5));

        Stages run = Stages.Run(body.Sampled(350));

        Assert.DoesNotContain(run.Beats, beat => beat.TimeS is > 20.5 and < 319 && beat.PatMs is not null);
        Beat[] whileDead = [.. run.Beats.Where(beat => beat.TimeS is > 30 and < 319)];
        Assert.All(whileDead, beat => Assert.True(beat.Flags.HasFlag(reason), $"{beat}"));
        Assert.InRange(whileDead.Length, 280, 450);
        Assert.Equal([(int)state, (int)SignalState.Good], run.Events.Select(change => change.Value));
        Assert.All(run.Beats.Where(beat => beat.TimeS is > 335 and < 348), beat => Assert.NotNull(beat.PatMs));
    }

    [Fact]
    public void Noise_on_both_signals_gives_no_interval_and_soon_no_beats()
    {
        Gen.Select(Seeds, Gen.Double[0.1, 1]).Check(Property, cases: 30);

        static void Property((int Seed, double Share) input)
        {
            List<Beat> beats = Run(LowPassNoise(new SeededRandom(input.Seed), input.Share), 120);

            Assert.InRange(beats.Count, 0, 30);
            Assert.All(beats, beat => Assert.Equal((null, null), (beat.PatMs, beat.RrMs)));
        }
    }

    [Fact]
    public void An_ectopic_beat_and_its_pause_are_flagged_irregular_and_little_else()
    {
        var wearer = new SimulatedWearer(4);
        List<Beat> beats = Run(wearer, 3000);
        TrueBeat[] ectopics = [.. wearer.Beats.Where(beat => beat.Ectopic)];

        Assert.NotEmpty(ectopics);
        foreach (TrueBeat ectopic in ectopics)
        {
            IEnumerable<Beat> ectopicAndNext = beats.SkipWhile(beat => beat.TimeS < ectopic.TimeS - 0.1).Take(2);
            Assert.All(ectopicAndNext, beat => Assert.True(beat.Flags.HasFlag(BeatFlags.Irregular)));
        }

        Assert.Equal(2 * ectopics.Length, beats.Count(beat => beat.Flags.HasFlag(BeatFlags.Irregular)));
    }

    private static List<Beat> Run(IBody body, double seconds) => Stages.Run(body.Sampled(seconds)).Beats;

    /// <summary>Now and then the ECG is off or flat, and the PPG off or noise.</summary>
    private static IBody WithDropouts(IBody body, SeededRandom random)
    {
        static double Ecg(double t, double live)
        {
            if (t % 23 is > 11 and < 12.3)
            {
                return double.NaN;
            }

            return t % 37 > 33 ? 0 : live;
        }

        double Ppg(double t, double live)
        {
            if (t % 29 is > 7 and < 7.4)
            {
                return double.NaN;
            }

            return t % 41 > 30 ? 800 + random.Noise() : live;
        }

        return body.WithEcg(Ecg).WithPpg(Ppg);
    }

    /// <summary>Each sample moves a share of the way to a random value. A share of 1 gives white noise.</summary>
    private static IBody LowPassNoise(SeededRandom random, double share)
    {
        double ecg = 0;
        double ppg = 0;
        return new FuncBody(_ =>
        {
            ecg += share * (random.Noise() - ecg);
            ppg += share * (random.Noise() - ppg);
            return new BodySignals(500 * ecg, 800 + (8 * ppg));
        });
    }

    /// <summary>The R peaks are a metronome's, leaving out the last second.</summary>
    private static void AssertAllFound(List<Beat> beats, double rrS, double seconds, double toleranceS)
    {
        double untilS = seconds - 1.01;
        IEnumerable<double> expectedS = Enumerable.Range(0, 1000).Select(n => 0.5 + (n * rrS)).Where(t => t < untilS);
        IEnumerable<double> actualS = beats.Select(beat => beat.RS).OfType<double>().Where(t => t < untilS);

        Assert.Equal(expectedS, actualS, (expected, actual) => Math.Abs(expected - actual) <= toleranceS);
    }
}
