using CsCheck;
using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Tests.Signals;

/// <summary>The detectors on people whose waves are not the textbook's, and each signal checking the other.</summary>
public class AnyoneTests
{
    private const double Seconds = 70;

    // The detectors have learned the wearer by then, and still have time to finish.
    private const double FromS = 8;
    private const double UntilS = Seconds - 2;

    private static readonly Gen<int> Seeds = Gen.Int[1, 9999];

    [Fact]
    public void Each_beat_is_found_once_on_its_R_peak_and_nearly_all_get_an_arrival_time()
    {
        Seeds.Check(Property, cases: 60);

        static void Property(int seed)
        {
            var wearer = new SimulatedWearer(seed) { Shapes = SkinShapes.OfAnyone(seed) };

            Beat[] beats = Scored(wearer);

            TrueBeat[] truth = [.. wearer.Beats.Where(beat => IsScored(beat.TimeS))];
            Assert.InRange(beats.Length, truth.Length - 1, truth.Length + 1);
            Assert.All(beats, beat => Assert.Equal(wearer.Nearest(beat.TimeS).TimeS, beat.RS!.Value, 0.05));
            Assert.InRange(beats.Count(beat => beat.PatMs is not null), 0.85 * truth.Length, truth.Length + 1);
            double trueMs = 1000 * (truth.Select(beat => beat.ArrivalS).Median() - wearer.Shapes.SoonerS);
            Assert.Equal(trueMs, beats.Select(beat => beat.PatMs).Median(), 40.0);
        }
    }

    [Fact]
    public void With_no_ECG_each_pulse_is_still_counted_once()
    {
        Seeds.Check(Property, cases: 60);

        static void Property(int seed)
        {
            var wearer = new SimulatedWearer(seed) { Shapes = SkinShapes.OfAnyone(seed) };

            Beat[] beats = Scored(wearer.WithEcg((_, _) => double.NaN));

            TrueBeat[] truth = [.. wearer.Beats.Where(beat => IsScored(beat.TimeS))];
            Assert.InRange(beats.Length, truth.Length - 3, truth.Length + 3);
            double trueMs = 1000 * truth.Select(beat => beat.RrS).Median();
            Assert.Equal(trueMs, beats.Select(beat => beat.PulseIntervalMs).Median(), 0.03 * trueMs);
        }
    }

    [Theory]
    [InlineData(55)]
    [InlineData(80)]
    [InlineData(100)]
    [InlineData(120)]
    public void An_arrival_time_that_wavers_about_a_short_one_splits_no_beat(double arrivalMs)
    {
        IBody heart = Bodies.Metronome(0.8);
        double Ppg(double timeS, double _) =>
            heart.At(timeS + 0.22 - (arrivalMs / 1000) + (0.008 * Math.Sin(timeS))).PpgNanoampsPerMilliamp;

        Beat[] beats = Scored(heart.WithPpg(Ppg));

        Assert.Equal(75, beats.Length);
        Assert.All(beats, beat => Assert.Equal(arrivalMs, beat.PatMs!.Value, 15.0));
    }

    [Fact]
    public void A_slow_and_faint_pulse_is_not_followed_on_the_noise_between_its_beats()
    {
        int Found(int seed)
        {
            var random = new SeededRandom(seed);
            IBody body = Bodies.Metronome(1.25).WithPpg((_, ppg) => ppg + (1.25 * random.Noise()));
            return Scored(body.WithEcg((_, _) => double.NaN)).Count(beat => beat.PulseIntervalMs is > 1150 and < 1350);
        }

        Assert.All(Enumerable.Range(1, 12).Select(Found), intervals => Assert.InRange(intervals, 16, 48));
    }

    [Fact]
    public void Early_beats_in_step_with_the_rhythm_are_not_taken_for_T_waves()
    {
        // Each normal beat is followed by a wide one, 440 ms later.
        static double Bigeminy(int _, double sinceS) =>
            WaveShape.Normal.At(sinceS) + WaveShape.TWave.At(sinceS - 0.27) + WaveShape.Ectopic.At(sinceS - 0.44);

        Beat[] beats = Scored(Bodies.Metronome(1.2, Bigeminy).WithPpg((_, _) => double.NaN));

        Assert.Equal(100, beats.Length);
    }

    [Fact]
    public void A_sound_ECG_shows_that_a_second_wave_as_tall_as_the_pulse_is_no_beat()
    {
        IBody heart = Bodies.Metronome(1);
        IBody doubled = heart.WithPpg((timeS, ppg) => (ppg + heart.At(timeS - 0.47).PpgNanoampsPerMilliamp) / 2);

        Assert.InRange(Scored(doubled.WithEcg((_, _) => double.NaN)).Length, 110, 125);
        Assert.Equal(60, Scored(doubled).Length);
    }

    [Fact]
    public void A_pulse_on_time_clears_an_R_peak_that_the_ECG_alone_would_doubt()
    {
        static IBody WithMuscleNoise(IBody body)
        {
            var random = new SeededRandom(5);
            return body.WithEcg((_, ecg) => ecg + (260 * random.Noise()));
        }

        static int Doubted(Beat[] beats) => beats.Count(beat => beat.Flags.HasFlag(BeatFlags.EcgNoise));

        IBody heart = Bodies.Metronome(0.8);
        IBody offBeat = Bodies.Metronome(0.63).WithEcg((timeS, _) => heart.At(timeS).EcgMicrovolts);

        Beat[] withOwnPulse = Scored(WithMuscleNoise(heart));
        Beat[] withOtherPulse = Scored(WithMuscleNoise(offBeat));

        Assert.InRange(Doubted(withOtherPulse), 40, 100);
        Assert.InRange(Doubted(withOwnPulse), 0, 5);
        Assert.All(withOwnPulse.Where(beat => beat.RrMs is not null), beat =>
            Assert.Equal(800, beat.RrMs!.Value, 15.0)
        );
    }

    [Fact]
    public void A_huge_artefact_as_the_electrodes_go_on_hides_only_the_next_few_seconds()
    {
        IBody body = Bodies.Metronome(0.8).WithEcg((timeS, ecg) => (ecg / 2) + (14 * WaveShape.Normal.At(timeS - 0.3)));

        List<Beat> beats = Stages.Run(body.Sampled(20)).Beats;

        Assert.InRange(beats.First(beat => beat.RS > 1).TimeS, 1, 5);
    }

    private static bool IsScored(double timeS) => timeS is > FromS and < UntilS;

    private static Beat[] Scored(IBody body) =>
        [.. Stages.Run(body.Sampled(Seconds)).Beats.Where(beat => IsScored(beat.TimeS))];
}
