using CsCheck;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Tests.Signals;

public class DetectionTests
{
    [Theory]
    [InlineData(32)]
    [InlineData(71)]
    [InlineData(133)]
    [InlineData(190)]
    public void Every_beat_is_found_and_timed_between_samples(double bpm)
    {
        double rrS = 60 / bpm;
        List<Beat> beats = Run(Bodies.Metronome(rrS), 60);

        AssertAllFound(beats, rrS, 60, toleranceS: 0.0012);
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
    public void Hum_and_wander_hide_no_beat(double hz, double microvolts) =>
        AssertAllFound(
            Run(Bodies.Metronome(0.837).WithEcg((t, ecg) => ecg + (microvolts * double.SinPi(2 * hz * t))), 40),
            0.837,
            40,
            toleranceS: 0.0015
        );

    [Theory]
    [InlineData(0.22)]
    [InlineData(0.30)]
    [InlineData(0.38)]
    public void A_T_wave_taller_than_the_R_wave_is_no_beat(double afterS) =>
        AssertAllFound(
            Run(Bodies.Metronome(0.95, (_, t) => WaveShape.Normal.At(t) + (5 * WaveShape.TWave.At(t - afterS))), 40),
            0.95,
            40,
            toleranceS: 0.002
        );

    [Fact]
    public void A_weak_peak_is_taken_where_a_beat_is_due_and_not_between_beats()
    {
        const double Weak = 0.16;
        IBody body = Bodies.Metronome(0.8, (beat, t) =>
            (beat == 20 ? Weak : 1) * WaveShape.Normal.At(t) + (beat == 30 ? Weak * WaveShape.Normal.At(t - 0.45) : 0)
        );

        AssertAllFound(Run(body, 40), 0.8, 40, toleranceS: 0.002);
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
    public void Swapped_leads_change_nothing_at_all() =>
        Gen.Int[1, 999]
            .Check(
                seed =>
                {
                    (int[] ecg, int[] ppg) = new SimulatedWearer(seed).Sampled(120);

                    Assert.Equal(
                        Stages.Run((ecg, ppg)).Beats,
                        Stages.Run(([.. ecg.Select(value => -value)], ppg)).Beats
                    );
                },
                cases: 10
            );

    [Fact]
    public void Block_size_changes_nothing_at_all() =>
        Gen.Int[1, 999]
            .Check(
                seed =>
                {
                    var random = new SeededRandom(seed);
                    (int[], int[]) samples = new SimulatedWearer(seed)
                        .WithEcg(
                            (t, ecg) =>
                                t % 23 is > 11 and < 12.3 ? double.NaN
                                : t % 37 > 33 ? 0
                                : ecg
                        )
                        .WithPpg(
                            (t, ppg) =>
                                t % 29 is > 7 and < 7.4 ? double.NaN
                                : t % 41 > 30 ? 800 + random.Noise()
                                : ppg
                        )
                        .Sampled(120);
                    Stages single = Stages.Run(samples, () => 1);

                    Assert.InRange(single.Beats.Count, 100, 250);
                    foreach (
                        Stages other in new[]
                        {
                            Stages.Run(samples, () => 32),
                            Stages.Run(samples, () => 1 + (int)(random.Next() * 32)),
                        }
                    )
                    {
                        Assert.Equal(single.Beats, other.Beats);
                        Assert.Equal(single.Events, other.Events);
                    }
                },
                cases: 10
            );

    [Fact]
    public void Pulses_are_found_with_no_ECG()
    {
        List<Beat> beats = Run(Bodies.Metronome(0.8).WithEcg((_, _) => double.NaN), 40);

        Assert.InRange(beats.Count, 49, 50);
        Assert.All(beats[4..^1], beat =>
        {
            Assert.Equal(
                (BeatFlags.NoRPeak | BeatFlags.EcgOff, null, null, null),
                (beat.Flags, beat.RS, beat.RrMs, beat.PatMs)
            );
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
        double Dead(double t, double live, double level, double noise) =>
            t is < 20 or > 320
                ? live
                : state switch
                {
                    SignalState.Off => double.NaN,
                    SignalState.Flat => level,
                    _ => level + (noise * random.Noise()),
                };
        IBody body = ecg
            ? new SimulatedWearer(2).WithEcg((t, live) => Dead(t, live, 0, 400))
            : new SimulatedWearer(2).WithPpg((t, live) => Dead(t, live, 700, 5));

        Stages run = Stages.Run(body.Sampled(350));

        Assert.DoesNotContain(run.Beats, beat => beat.TimeS is > 20.5 and < 319 && beat.PatMs is not null);
        Assert.All(run.Beats.Where(beat => beat.TimeS is > 30 and < 319), beat =>
            Assert.True(beat.Flags.HasFlag(reason), $"{beat}")
        );
        Assert.InRange(run.Beats.Count(beat => beat.TimeS is > 30 and < 319), 280, 450);
        Assert.Equal([(int)state, (int)SignalState.Good], run.Events.Select(found => found.Value));
        Assert.All(run.Beats.Where(beat => beat.TimeS is > 335 and < 348), beat => Assert.NotNull(beat.PatMs));
    }

    [Fact]
    public void Noise_on_both_signals_gives_no_interval_and_soon_no_beats() =>
        Gen.Select(Gen.Int[1, 999], Gen.Double[0.1, 1])
            .Check(
                values =>
                {
                    var random = new SeededRandom(values.Item1);
                    (double ecg, double ppg) = (0, 0);
                    var noise = new FuncBody(_ => new BodySignals(
                        500 * (ecg += values.Item2 * (random.Noise() - ecg)),
                        800 + (8 * (ppg += values.Item2 * (random.Noise() - ppg)))
                    ));

                    List<Beat> beats = Run(noise, 120);

                    Assert.InRange(beats.Count, 0, 30);
                    Assert.All(beats, beat => Assert.Equal((null, null), (beat.PatMs, beat.RrMs)));
                },
                cases: 30
            );

    [Fact]
    public void An_ectopic_beat_and_its_pause_are_flagged_irregular_and_little_else()
    {
        var wearer = new SimulatedWearer(4);
        List<Beat> beats = Run(wearer, 3000);
        TrueBeat[] ectopics = [.. wearer.Beats.Where(beat => beat.Ectopic)];

        Assert.NotEmpty(ectopics);
        Assert.All(ectopics, ectopic =>
            Assert.All(beats.SkipWhile(beat => beat.TimeS < ectopic.TimeS - 0.1).Take(2), beat =>
                Assert.True(beat.Flags.HasFlag(BeatFlags.Irregular))
            )
        );
        Assert.Equal(2 * ectopics.Length, beats.Count(beat => beat.Flags.HasFlag(BeatFlags.Irregular)));
    }

    private static List<Beat> Run(IBody body, double seconds) => Stages.Run(body.Sampled(seconds)).Beats;

    private static void AssertAllFound(List<Beat> beats, double rrS, double seconds, double toleranceS) =>
        Assert.Equal(
            Enumerable.Range(0, 1000).Select(n => 0.5 + (n * rrS)).Where(t => t < seconds - 1.01),
            beats.Select(beat => beat.RS).OfType<double>().Where(t => t < seconds - 1.01),
            (a, b) => Math.Abs(a - b) <= toleranceS
        );
}
