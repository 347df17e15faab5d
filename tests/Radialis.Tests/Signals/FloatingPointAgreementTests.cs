using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Signals;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Tests.Signals.Plain;

namespace Radialis.Tests.Signals;

/// <summary>Each fixed-point stage beside the same mathematics in doubles.</summary>
public class FloatingPointAgreementTests
{
    private static readonly (int[] Ecg, int[] Ppg) Samples = new SimulatedWearer(5).Sampled(60);

    [Fact]
    public void Logarithm_and_square_root()
    {
        Gen.Select(Gen.Int[1, int.MaxValue], Gen.Int[0, 30]).Check(Property, cases: 20_000);

        static void Property((int Bits, int Shift) input)
        {
            int value = Math.Max(input.Bits >> input.Shift, 1);

            Assert.Equal(256 * Math.Log2(value), FixedMath.Log2Q8(value), 3.0);
            Assert.Equal((int)Math.Sqrt(value), FixedMath.Sqrt(value));
        }
    }

    [Fact]
    public void Running_median() =>
        Gen.Select(Gen.Int[1, 9], Gen.Int[-20, 20].Array[1, 40])
            .Check(input =>
            {
                (int length, int[] series) = input;
                var median = new RunningMedian(length);

                foreach (int value in series)
                {
                    median.Add(value);
                }

                double expected = series.TakeLast(length).Select(value => (double)value).Median();
                Assert.Equal(Math.Floor(expected), median.Median);
            });

    [Fact]
    public void Hum_filter_at_full_scale()
    {
        Gen<int[]> ecgs = Gen.Bool.Select(high => high ? 131_000 : -131_000).Array[200];
        Gen<int[]> ppgs = Gen.Bool.Select(high => high ? 524_000 : 8000).Array[200];

        Gen.Select(ecgs, ppgs)
            .Check(input =>
            {
                (int[] ecg, int[] ppg) = input;
                byte[] bytes = Stages.ChipBytes(ecg, ppg);
                var filter = new HumFilter();
                filter.Restart(0, bytes);
                int firstTick = filter.Ecg.Length;

                int taken = 0;
                while (taken < ecg.Length)
                {
                    taken = filter.Append(bytes, taken, ecg.Length);
                }

                IEnumerable<double> Counts(Trace trace) =>
                    trace.Values.Skip(firstTick).Take(100).Select(value => value / 84.0);
                static bool AreClose(double a, double b) => Math.Abs(a - b) < 1e-6;
                Assert.Equal(Filtered(ppg), Counts(filter.Ppg), AreClose);
                Assert.Equal(
                    Filtered(ecg),
                    Counts(filter.Ecg).Select(counts => counts - PlainHumFilter.EcgOffset),
                    AreClose
                );
            });
    }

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
            double upFraction = (half - y[up]) / (y[up + 1] - y[up]);
            double downFraction = (y[down] - half) / (y[down] - y[down + 1]);
            double width = down + downFraction - up - upFraction;

            Assert.Equal(Seconds(foot), beat.FootS.Value, 0.0001);
            Assert.Equal(10 * (steep + Vertex(Slope, steep) - foot), beat.RiseMs!.Value, 0.1);
            Assert.Equal(10 * (crest + Vertex(Level, crest) - foot), beat.CrestMs!.Value, 0.1);
            Assert.Equal(10 * width, beat.WidthMs!.Value, 0.1);
            double amplitudePercent = 100 * (Level(crest) - Level(trough)) / -Level(trough);
            Assert.Equal(1, beat.AmplitudePercent!.Value / amplitudePercent, 0.001);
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
                static int[] AsTrace(int[] shape) => [.. shape, .. new int[Trace.Capacity - shape.Length]];
                static IEnumerable<double> Slopes(int[] shape) => shape.Zip(shape.Skip(1), (a, b) => (double)b - a);

                template.Match(AsTrace(shapes[0]), startTick: 0, fractionQ8: 0, stepTicks: 1);
                int percent = template.Match(AsTrace(shapes[1]), startTick: 0, fractionQ8: 0, stepTicks: 1);

                double correlation = Correlation.Pearson(Slopes(shapes[0]), Slopes(shapes[1]));
                Assert.Equal(Math.Max(100 * correlation, 0), percent, 1.2);
            });

    [Theory]
    [InlineData(0.02, 0)]
    [InlineData(-0.02, 3_300_000_000)]
    public void Sample_clock(double error, long firstSample)
    {
        var clock = new SampleClock(5000);
        var random = new SeededRandom(1);
        double periodUs = 5000 / (1 + error);
        double LookUs(int look) => Math.Round((firstSample * periodUs) + (look * 75_000) + random.Between(0, 9000));
        double[] lookUs = [.. Enumerable.Range(0, 60).Select(LookUs)];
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
    public void Halving()
    {
        Gen.Select(Gen.Int[0, 100_000], Gen.Int[1, 65_535]).Check(Property, cases: 5000);

        static void Property((int Time, int HalfLife) input)
        {
            double expectedQ12 = 4096 * Math.Pow(2, -(double)input.Time / input.HalfLife);

            Assert.Equal(expectedQ12, FixedMath.HalvedQ12(input.Time, input.HalfLife), 12.0);
        }
    }

    // Were any sum to wrap at full scale, the large signal would give other beats than the same one made small.
    [Fact]
    public void Full_scale_input_gives_the_beats_of_the_same_signal_at_a_sixteenth()
    {
        (int[] ecg, int[] ppg) = Bodies.Metronome(0.8).Sampled(30);
        int[] smallEcg = [.. Rescaled(ecg, 16_360).Select(value => value - 8180)];
        int[] smallPpg = [.. Rescaled(ppg, 32_000)];
        List<Beat> BeatsAt(int gain)
        {
            int[] scaledEcg = [.. smallEcg.Select(value => value * gain)];
            int[] scaledPpg = [.. smallPpg.Select(value => (value * gain) + 10_000)];
            return Stages.Run((scaledEcg, scaledPpg)).Beats;
        }

        List<Beat> small = BeatsAt(gain: 1);
        List<Beat> large = BeatsAt(gain: 16);

        Assert.InRange(small.Count(beat => beat.PatMs is not null), 32, 37);
        Assert.Equal(
            small.Select(beat => (beat.TimeS, beat.FootS, beat.Flags)),
            large.Select(beat => (beat.TimeS, beat.FootS, beat.Flags))
        );
    }

    [Fact]
    public void Wild_full_scale_input_gives_only_well_formed_beats() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Int[1, 90])
            .Check(input =>
            {
                (int seed, int longestStep) = input;
                var random = new SeededRandom(seed);
                int[] ecg = RandomSteps(random, longestStep, [-131_000, 131_000, -131_000, 131_000, 0, 131_071]);
                int[] ppg = RandomSteps(random, longestStep, [8000, 524_000, 8000, 524_000, 200_000, 0]);

                List<Beat> beats = Stages.Run((ecg, ppg)).Beats;

                Assert.Equal(beats.Select(beat => beat.TimeS).Order(), beats.Select(beat => beat.TimeS));
                Assert.All(beats, beat => Assert.True(IsWellFormed(beat), $"{beat}"));
            });

    private static bool IsWellFormed(Beat beat) =>
        beat.Quality is >= 0 and <= 100
        && beat.PatMs is null or (>= 40 and <= 700)
        && beat.RrMs is null or (> 0 and <= 4000)
        && beat.TimeS is >= 0 and <= 20;

    /// <summary>20 s of a signal that jumps between levels.</summary>
    private static int[] RandomSteps(SeededRandom random, int longestStep, int[] levels)
    {
        const int Count = 4000;
        var samples = new List<int>();
        while (samples.Count < Count)
        {
            int level = levels[random.NextBits() % (ulong)levels.Length];
            int length = 1 + (int)(random.Next() * longestStep);
            samples.AddRange(Enumerable.Repeat(level, length));
        }

        return [.. samples.Take(Count)];
    }

    /// <summary>The samples, scaled to run from 0 to a height.</summary>
    private static IEnumerable<int> Rescaled(int[] samples, int height)
    {
        int low = samples.Min();
        int high = samples.Max();
        return samples.Select(value => (value - low) * height / (high - low));
    }

    /// <summary>A detector's own beats, before the record rounds them.</summary>
    private static List<Beat> SoundBeats(Func<HumFilter, BeatDetector> detectorOf, int hopsAtOnce)
    {
        var beats = new List<Beat>();
        var filter = new HumFilter();
        BeatDetector detector = detectorOf(filter);
        byte[] bytes = Stages.ChipBytes(Samples.Ecg, Samples.Ppg);
        filter.Restart(0, bytes);
        int taken = 0;
        while (taken < Samples.Ecg.Length)
        {
            taken = filter.Append(bytes, taken, Samples.Ecg.Length);
            if (filter.Ecg.Length % (hopsAtOnce * Trace.HopTicks) == 0)
            {
                detector.Advance();
            }

            while (detector.Detections.Count > 0)
            {
                Detection detection = detector.Detections.Take();
                if (detection.Kind == DetectionKind.Beat && !detection.Doubtful)
                {
                    beats.Add(AsBeat(detection));
                }
            }
        }

        Assert.InRange(beats.Count, 55, 90);
        return beats;
    }

    private static Beat AsBeat(Detection detection)
    {
        const double MillisecondQ8 = 51.2;
        double timeS = detection.PositionQ8 / 51_200.0;
        return new Beat
        {
            TimeS = timeS,
            FootS = timeS,
            RiseMs = detection.RiseQ8 / MillisecondQ8,
            CrestMs = detection.CrestQ8 / MillisecondQ8,
            WidthMs = detection.SpanQ8 / MillisecondQ8,
            AmplitudePercent = detection.Amplitude / 1e4,
        };
    }

    private static double[] Filtered(int[] samples) =>
        [.. PlainHumFilter.Filter(samples).Select(value => value / 84.0)];

    /// <summary>Where the parabola through three ticks turns, from the middle one.</summary>
    private static double Vertex(Func<int, double> f, int t) =>
        (f(t - 1) - f(t + 1)) / (2 * (f(t - 1) - (2 * f(t)) + f(t + 1)));

    // A tick is two samples, and the filter delays by one and a half.
    private static double Seconds(double tick) => ((2 * tick) - 1.5) / 200;

    private static int Tick(double seconds) => (int)Math.Round(((seconds * 200) + 1.5) / 2);
}
