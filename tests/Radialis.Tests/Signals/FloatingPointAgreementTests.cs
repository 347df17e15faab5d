using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Signals;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Tests.Signals;

/// <summary>Each fixed-point stage beside the same mathematics in doubles.</summary>
public class FloatingPointAgreementTests
{
    private static readonly (int[] Ecg, int[] Ppg) Samples = new SimulatedWearer(5).Sampled(60);

    [Fact]
    public void Logarithm_and_square_root() =>
        Gen.Select(Gen.Int[1, int.MaxValue], Gen.Int[0, 30])
            .Check(
                values =>
                {
                    int value = Math.Max(values.Item1 >> values.Item2, 1);

                    Assert.Equal(256 * Math.Log2(value), FixedMath.Log2Q8(value), 3.0);
                    Assert.Equal((int)Math.Sqrt(value), FixedMath.Sqrt(value));
                },
                cases: 20_000
            );

    [Fact]
    public void Running_median() =>
        Gen.Select(Gen.Int[1, 9], Gen.Int[-20, 20].Array[1, 40])
            .Check(values =>
            {
                (int length, int[] series) = values;
                var median = new RunningMedian(length);
                Array.ForEach(series, median.Add);

                Assert.Equal(
                    Math.Floor(series.TakeLast(length).Select(value => (double)value).Median()),
                    median.Median
                );
            });

    [Fact]
    public void Hum_filter_at_full_scale() =>
        Gen.Select(
                Gen.Bool.Select(high => high ? 131_000 : -131_000).Array[200],
                Gen.Bool.Select(high => high ? 524_000 : 8000).Array[200]
            )
            .Check(samples =>
            {
                (int[] ecg, int[] ppg) = samples;
                byte[] pairs = Stages.Pairs(ecg, ppg);
                var filter = new HumFilter();
                filter.Restart(0, pairs);
                int first = filter.Ecg.Length;
                for (int done = 0; done < ecg.Length; )
                {
                    done = filter.Append(pairs, done, ecg.Length);
                }

                Assert.Equal(
                    Filtered(ppg),
                    filter.Ppg.Values.Skip(first).Take(100).Select(value => value / 84.0),
                    (a, b) => Math.Abs(a - b) < 1e-6
                );
                Assert.Equal(
                    Filtered(ecg),
                    filter.Ecg.Values.Skip(first).Take(100).Select(value => (value / 84.0) - 131_072),
                    (a, b) => Math.Abs(a - b) < 1e-6
                );
            });

    [Fact]
    public void R_peak_times()
    {
        double[] y = Filtered(Samples.Ecg);
        double Deflection(int t) => y[t] - y[(t - 7)..(t + 8)].Average();

        Assert.All(SoundBeats(filter => new RPeakDetector(filter.Ecg), hopsAtOnce: 1), beat =>
        {
            int t = Enumerable.Range(Tick(beat.TimeS) - 4, 9).MaxBy(Deflection);
            Assert.Equal(Seconds(t + Vertex(Deflection, t)), beat.TimeS, 0.00005);
        });
    }

    [Fact]
    public void Pulse_foot_and_shape()
    {
        double[] y = [.. Filtered(Samples.Ppg).Select(light => -light)];
        double Slope(int t) => Fit.Line([-2, -1, 0, 1, 2], y[(t - 2)..(t + 3)]).B;
        double Level(int t) => (y[t - 1] + (2 * y[t]) + y[t + 1]) / 4;

        Assert.All(SoundBeats(filter => new PpgDetector(filter.Ppg), hopsAtOnce: 2), beat =>
        {
            int steep = Enumerable.Range(Tick(beat.FootS!.Value), 15).MaxBy(Slope);
            int trough = Enumerable.Range(steep - 20, 20).MinBy(t => y[t]);
            int crest = Enumerable.Range(steep, 20).MaxBy(t => y[t]);
            double foot = steep - ((Level(steep) - Level(trough)) / Slope(steep));
            double half = (Level(crest) + Level(trough)) / 2;
            int up = Enumerable.Range(trough, 40).First(t => y[t + 1] > half);
            int down = Enumerable.Range(crest, 80).First(t => y[t + 1] < half);
            double width =
                down + ((y[down] - half) / (y[down] - y[down + 1])) - up - ((half - y[up]) / (y[up + 1] - y[up]));

            Assert.Equal(Seconds(foot), beat.FootS.Value, 0.0001);
            Assert.Equal(10 * (steep + Vertex(Slope, steep) - foot), beat.RiseMs!.Value, 0.1);
            Assert.Equal(10 * (crest + Vertex(Level, crest) - foot), beat.CrestMs!.Value, 0.1);
            Assert.Equal(10 * width, beat.WidthMs!.Value, 0.1);
            Assert.Equal(
                1,
                beat.AmplitudePercent!.Value / (100 * (Level(crest) - Level(trough)) / -Level(trough)),
                0.001
            );
        });
    }

    [Fact]
    public void Shape_correlation_at_full_scale() =>
        Gen.Int[0, 524_287 * 84]
            .Array[17]
            .Array[2]
            .Check(shapes =>
            {
                var template = new ShapeTemplate(16);
                template.Match([.. shapes[0], .. new int[239]], 0, 0, 1);
                double[][] slopes =
                [
                    .. shapes.Select(shape => shape.Zip(shape.Skip(1), (a, b) => (double)b - a).ToArray()),
                ];

                Assert.Equal(
                    Math.Max(100 * Correlation.Pearson(slopes[0], slopes[1]), 0),
                    template.Match([.. shapes[1], .. new int[239]], 0, 0, 1),
                    1.2
                );
            });

    [Theory]
    [InlineData(0.02, 0)]
    [InlineData(-0.02, 3_300_000_000)]
    public void Sample_clock(double error, long firstSample)
    {
        var clock = new SampleClock(5000);
        var random = new SeededRandom(1);
        double periodUs = 5000 / (1 + error);
        double[] lookUs =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i => Math.Round((firstSample * periodUs) + (i * 75_000) + random.Between(0, 9000))),
        ];
        double[] newest = [.. lookUs.Select(us => Math.Floor(us / periodUs))];
        foreach ((double us, double sample) in lookUs.Zip(newest))
        {
            clock.Observe((long)sample, (long)us);
        }

        (double offsetUs, double slopeUs) = Fit.Line([.. newest.Select(n => n - newest[^1])], lookUs);
        Assert.Equal(slopeUs, clock.PeriodUsQ8() / 256.0, 0.1);
        Assert.Equal(offsetUs - 2500, clock.TimeUs((long)newest[^1] << 8), 50.0);
    }

    [Fact]
    public void Halving() =>
        Gen.Select(Gen.Int[0, 100_000], Gen.Int[1, 65_535])
            .Check(
                values =>
                    Assert.Equal(
                        4096 * Math.Pow(2, -(double)values.Item1 / values.Item2),
                        FixedMath.HalvedQ12(values.Item1, values.Item2),
                        12.0
                    ),
                cases: 5000
            );

    // Were any sum to wrap at full scale, the large signal would give other beats than the same one made small.
    [Fact]
    public void Full_scale_input_gives_the_beats_of_the_same_signal_at_a_sixteenth()
    {
        (int[] ecg, int[] ppg) = Bodies.Metronome(0.8).Sampled(30);
        (int ecgLow, int ecgHigh, int ppgLow, int ppgHigh) = (ecg.Min(), ecg.Max(), ppg.Min(), ppg.Max());
        int[] smallEcg = [.. ecg.Select(value => -8180 + ((value - ecgLow) * 16_360 / (ecgHigh - ecgLow)))];
        int[] smallPpg = [.. ppg.Select(value => (value - ppgLow) * 32_000 / (ppgHigh - ppgLow))];

        List<Beat> small = Stages.Run((smallEcg, [.. smallPpg.Select(value => value + 10_000)])).Beats;
        List<Beat> large = Stages
            .Run(([.. smallEcg.Select(value => value * 16)], [.. smallPpg.Select(value => (value * 16) + 10_000)]))
            .Beats;

        Assert.InRange(small.Count(beat => beat.PatMs is not null), 32, 37);
        Assert.Equal(
            small.Select(beat => (beat.TimeS, beat.FootS, beat.Flags)),
            large.Select(beat => (beat.TimeS, beat.FootS, beat.Flags))
        );
    }

    [Fact]
    public void Wild_full_scale_input_gives_only_well_formed_beats() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Int[1, 90])
            .Check(values =>
            {
                var random = new SeededRandom(values.Item1);
                int[] Steps(params int[] levels) =>
                    [
                        .. Enumerable
                            .Range(0, 4000)
                            .SelectMany(_ =>
                                Enumerable.Repeat(
                                    levels[random.NextBits() % (ulong)levels.Length],
                                    1 + (int)(random.Next() * values.Item2)
                                )
                            )
                            .Take(4000),
                    ];

                List<Beat> beats = Stages
                    .Run(
                        (
                            Steps(-131_000, 131_000, -131_000, 131_000, 0, 131_071),
                            Steps(8000, 524_000, 8000, 524_000, 200_000, 0)
                        )
                    )
                    .Beats;

                Assert.Equal(beats.Select(beat => beat.TimeS).Order(), beats.Select(beat => beat.TimeS));
                Assert.All(beats, beat =>
                    Assert.True(
                        beat
                            is {
                                Quality: >= 0 and <= 100,
                                PatMs: null or (>= 100 and <= 700),
                                RrMs: null or (> 0 and <= 4000),
                                TimeS: >= 0 and <= 20
                            },
                        $"{beat}"
                    )
                );
            });

    /// <summary>A detector's own findings, before the record rounds them.</summary>
    private static List<Beat> SoundBeats(Func<HumFilter, BeatDetector> detectorOf, int hopsAtOnce)
    {
        var beats = new List<Beat>();
        var filter = new HumFilter();
        BeatDetector detector = detectorOf(filter);
        byte[] pairs = Stages.Pairs(Samples.Ecg, Samples.Ppg);
        filter.Restart(0, pairs);
        for (int done = 0; done < Samples.Ecg.Length; )
        {
            done = filter.Append(pairs, done, Samples.Ecg.Length);
            if (filter.Ecg.Length % (hopsAtOnce * Trace.HopTicks) == 0)
            {
                detector.Advance();
            }

            while (detector.Findings.Count > 0)
            {
                if (detector.Findings.Take() is { Kind: DetectionKind.Beat, Doubtful: false } found)
                {
                    double timeS = found.PositionQ8 / 51_200.0;
                    beats.Add(
                        new Beat
                        {
                            TimeS = timeS,
                            FootS = timeS,
                            RiseMs = found.RiseQ8 / 51.2,
                            CrestMs = found.CrestQ8 / 51.2,
                            WidthMs = found.SpanQ8 / 51.2,
                            AmplitudePercent = found.Amplitude / 1e4,
                        }
                    );
                }
            }
        }

        Assert.InRange(beats.Count, 55, 90);
        return beats;
    }

    private static double[] Filtered(int[] samples) =>
        [
            .. Enumerable
                .Range(0, samples.Length / 2)
                .Select(t =>
                    new double[] { 8, 13, 21, 21, 13, 8 }
                        .Select((weight, k) => weight * samples[Math.Max((2 * t) + 1 - k, 0)])
                        .Sum() / 84
                ),
        ];

    private static double Vertex(Func<int, double> f, int t) =>
        (f(t - 1) - f(t + 1)) / (2 * (f(t - 1) - (2 * f(t)) + f(t + 1)));

    private static double Seconds(double tick) => ((2 * tick) - 1.5) / 200;

    private static int Tick(double seconds) => (int)Math.Round(((seconds * 200) + 1.5) / 2);
}
