using CsCheck;
using Radialis.Protocol;
using Radialis.Signals;
using Radialis.Tests.Signals.Plain;

namespace Radialis.Tests.Signals;

/// <summary>Each fused or unrolled loop for the ECG and PPG gives exactly what its plain version does.</summary>
public class FusedBeatLoopTests
{
    private const int FullScaleEcg = 262_143 * Trace.Gain;
    private const int FullScalePpg = 524_287 * Trace.Gain;

    // The ticks before this one are the history that a search looks back into.
    private const int StartTick = 32;

    /// <summary>Each case takes these in turn, and then again.</summary>
    private static readonly Gen<int[]> BlockSizes = Gen.Int[1, 32].Array[1, 8];

    private interface ISearchProbe
    {
        List<EnvelopePeak> Peaks { get; }

        int SearchForFloor(int firstTick, int endTick);
    }

    [Fact]
    public void Hum_filter()
    {
        const int Samples = 600;
        Gen<int[]> ecgs = MostlyInRange(-WaveBlock.EcgRailCounts, WaveBlock.EcgRailCounts, -131_072, 131_071).Array[
            Samples
        ];
        Gen<int[]> ppgs = MostlyInRange(WaveBlock.PpgDarkCounts, WaveBlock.PpgRailCounts, 0, 524_287).Array[Samples];

        Gen.Select(ecgs, ppgs, BlockSizes)
            .Check(input =>
            {
                (int[] ecg, int[] ppg, int[] blockTicks) = input;

                (List<int> ecgValues, List<int> ppgValues) = Filter(ecg, ppg, blockTicks);

                Assert.Equal(PlainHumFilter.Ecg(ecg), ecgValues);
                Assert.Equal(PlainHumFilter.Ppg(ppg), ppgValues);
            });
    }

    [Fact]
    public void ECG_envelope() =>
        Gen.Select(Signals(FullScaleEcg, ticks: 600), BlockSizes)
            .Check(input =>
            {
                (int[] signal, int[] blockTicks) = input;
                var trace = new Trace(samplesPerTick: 2);

                AssertSameSearch(
                    PlainEnvelope.OfEcg(signal, StartTick),
                    new EcgProbe(trace),
                    trace,
                    signal,
                    blockTicks
                );
            });

    [Fact]
    public void Pulse_envelope() =>
        Gen.Select(Signals(FullScalePpg, ticks: 600), BlockSizes, Gen.Int[0, 16])
            .Check(input =>
            {
                (int[] signal, int[] blockTicks, int leniencyQ4) = input;
                var trace = new Trace(samplesPerTick: 2);

                AssertSameSearch(
                    PlainEnvelope.OfPulse(signal, StartTick, leniencyQ4),
                    new PulseProbe(trace, leniencyQ4),
                    trace,
                    signal,
                    blockTicks
                );
            });

    [Fact]
    public void Sharpness() =>
        Gen.Select(Signals(FullScaleEcg, Trace.Capacity), Gen.Int[0, 1000])
            .Check(input =>
            {
                (int[] values, int peakTick) = input;
                var trace = new Trace(samplesPerTick: 2);
                values.CopyTo(trace.Values, 0);

                Assert.Equal(PlainWindows.Sharpness(values, peakTick), new EcgProbe(trace).SharpnessAt(peakTick));
            });

    [Fact]
    public void Deflection() =>
        Gen.Select(Signals(FullScaleEcg, Trace.Capacity), Gen.Int[0, 1000])
            .Check(input =>
            {
                (int[] values, int firstTick) = input;
                int[] deflection = new int[RPeakDetector.DeflectionTicks];

                RPeakDetector.FillDeflection(values, firstTick, deflection);

                IEnumerable<int> ticks = Enumerable.Range(firstTick, deflection.Length);
                Assert.Equal(ticks.Select(tick => PlainWindows.Deflection(values, tick)), deflection);
            });

    [Fact]
    public void Steepest_rise() =>
        Gen.Select(Signals(FullScalePpg, Trace.Capacity), Gen.Int[0, 1000], Gen.Int[0, 12])
            .Check(input =>
            {
                (int[] values, int firstTick, int moreTicks) = input;
                int lastTick = firstTick + moreTicks;

                int tick = PulseDetector.FindSteepest(values, firstTick, lastTick, out int slope);

                Assert.Equal(PlainWindows.Steepest(values, firstTick, lastTick), (tick, slope));
            });

    [Theory]
    [InlineData(16, 1)]
    [InlineData(16, 3)]
    [InlineData(12, 4)]
    public void Shape_template(int points, int stepTicks) =>
        Gen.Select(Signals(FullScalePpg, Trace.Capacity), Gen.Int[0, 1000], Gen.Int[0, 511].Array[30])
            .Check(input =>
            {
                // Beats that start within two ticks of each other on one signal are alike, and not the same.
                (int[] values, int firstTick, int[] delaysQ8) = input;
                var template = new ShapeTemplate(points);
                var plain = new PlainShapeTemplate(points);

                foreach (int delayQ8 in delaysQ8)
                {
                    int tick = firstTick + (delayQ8 / 256);
                    int fractionQ8 = delayQ8 % 256;
                    Assert.Equal(
                        plain.Match(values, tick, fractionQ8, stepTicks),
                        template.Match(values, tick, fractionQ8, stepTicks)
                    );
                }
            });

    [Fact]
    public void Running_median() =>
        Gen.Select(Gen.Int[1, 9], Gen.Int[-20, 20].Array[1, 40])
            .Check(input =>
            {
                (int length, int[] series) = input;
                var median = new RunningMedian(length);

                for (int i = 0; i < series.Length; i++)
                {
                    median.Add(series[i]);

                    int[] window = [.. series.Take(i + 1).TakeLast(length)];
                    Assert.Equal(PlainMath.Median(window), median.Median);
                    Assert.Equal(window.Order(), Enumerable.Range(0, median.Count).Select(median.Ranked));
                }
            });

    [Fact]
    public void Logarithm() =>
        Gen.Int[1 << 30, int.MaxValue]
            .Check(large =>
            {
                for (int shift = 0; shift <= 30; shift++)
                {
                    int[] values = [large >> shift, 1 << shift, int.MaxValue >> shift];
                    Assert.Equal(values.Select(PlainMath.Log2Q8), values.Select(FixedMath.Log2Q8));
                }
            });

    private static Gen<int> OneOf(params int[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>Now and then a sample is at a limit, just past it, or at the end of the chip's range.</summary>
    private static Gen<int> MostlyInRange(int lowest, int highest, int chipLowest, int chipHighest) =>
        Gen.Frequency(
            (30, Gen.Int[lowest, highest]),
            (1, OneOf(chipLowest, lowest - 1, lowest, highest, highest + 1, chipHighest))
        );

    /// <summary>Noise at full scale, or so small that many values are equal.</summary>
    private static Gen<int[]> Signals(int fullScale, int ticks) =>
        OneOf(2, 1000, fullScale).SelectMany(most => Gen.Int[0, most].Array[ticks]);

    private static (List<int> Ecg, List<int> Ppg) Filter(int[] ecg, int[] ppg, int[] blockTicks)
    {
        byte[] samples = Stages.ChipBytes(ecg, ppg);
        SetUnusedBits(samples, ecg.Length);
        var filter = new HumFilter();
        filter.Restart(0, samples);

        var ecgValues = new List<int>();
        var ppgValues = new List<int>();
        int taken = 0;
        for (int block = 0; taken < ecg.Length; block++)
        {
            int firstTick = filter.Ecg.Length;
            int end = Math.Min(taken + (2 * blockTicks[block % blockTicks.Length]), ecg.Length);
            taken = filter.Append(samples, taken, end);
            for (int tick = firstTick; tick < filter.Ecg.Length; tick++)
            {
                ecgValues.Add(filter.Ecg.Values[tick & Trace.Mask]);
                ppgValues.Add(filter.Ppg.Values[tick & Trace.Mask]);
            }
        }

        return (ecgValues, ppgValues);
    }

    /// <summary>The chip may leave anything above the PPG's 19 bits and the ECG's 18.</summary>
    private static void SetUnusedBits(byte[] samples, int count)
    {
        for (int i = 0; i < count; i++)
        {
            samples[i * SamplePair.Bytes] |= 0b1111_1000;
            samples[(i * SamplePair.Bytes) + 3] |= 0b1111_1100;
        }
    }

    private static void AssertSameSearch(
        PlainEnvelope plain,
        ISearchProbe probe,
        Trace trace,
        int[] signal,
        int[] blockTicks
    )
    {
        signal[..StartTick].CopyTo(trace.Values, 0);
        int firstTick = StartTick;
        for (int block = 0; firstTick < signal.Length; block++)
        {
            int endTick = Math.Min(firstTick + blockTicks[block % blockTicks.Length], signal.Length);
            for (int tick = firstTick; tick < endTick; tick++)
            {
                trace.Values[tick & Trace.Mask] = signal[tick];
            }

            int floor = probe is EcgProbe ? plain.Floor(firstTick, endTick) : int.MaxValue;
            Assert.Equal(floor, probe.SearchForFloor(firstTick, endTick));
            firstTick = endTick;
        }

        Assert.NotEmpty(probe.Peaks);
        Assert.Equal(plain.Peaks(), probe.Peaks);
    }

    private sealed class EcgProbe(Trace trace) : QrsDetector(trace), ISearchProbe
    {
        public List<EnvelopePeak> Peaks { get; } = [];

        public int SearchForFloor(int firstTick, int endTick) => Search(firstTick, endTick);

        public int SharpnessAt(int peakTick) => Sharpness(peakTick, height: 0);

        protected override bool TryMeasure(int peakTick, int contrastQ8, Detection beat) => false;

        protected override void Offer(int tick, int height) => Peaks.Add(new EnvelopePeak(tick, height));
    }

    private sealed class PulseProbe(Trace trace, int leniencyQ4)
        : PulseDetector(trace, SelectorWeights.ForPpg(), stillCounts: 0, smallestCounts: 0, shapeStepTicks: 3),
            ISearchProbe
    {
        public List<EnvelopePeak> Peaks { get; } = [];

        public int SearchForFloor(int firstTick, int endTick)
        {
            Selector.LeniencyQ4 = leniencyQ4;
            return Search(firstTick, endTick);
        }

        protected override void Offer(int tick, int height) => Peaks.Add(new EnvelopePeak(tick, height));

        protected override void MeasureShape(Detection pulse, int troughTick, int crestTick, int footQ8) { }
    }
}
