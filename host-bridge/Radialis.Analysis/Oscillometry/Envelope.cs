using MathNet.Numerics.Statistics;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Oscillometry;

/// <summary>What one method reads, in mmHg. What it cannot is null.</summary>
internal sealed record MethodEstimate(string Method, double? Sbp, double? Dbp, double? Map);

/// <summary>The shares of the tallest pulse that mark SBP and DBP.</summary>
internal sealed record Ratios(double Sbp, double Dbp)
{
    /// <summary>The middles of the published ranges, 0.45 to 0.73 and 0.69 to 0.83.</summary>
    public static Ratios Deflation { get; } = new(0.59, 0.76);

    /// <summary>Gonçalves, 2020.</summary>
    public static Ratios Inflation { get; } = new(0.70, 0.55);
}

/// <summary>Pulse height against cuff pressure, and the three ways of reading it.</summary>
internal sealed class Envelope
{
    private const double SmoothingMmHg = 5;
    private const double SlopeSmoothingMmHg = 1.5 * SmoothingMmHg;

    // Far from every pulse, the weights would otherwise all round to 0.
    private const double LeastWeight = 1e-200;

    // A pulse may differ from the median of its neighbourhood by a share of that, plus a share of a tall pulse.
    private const int NeighbourhoodPulses = 5;
    private const double ToleranceShareOfNeighbours = 0.3;
    private const double ToleranceShareOfTall = 0.2;
    private const double TallQuantile = 0.8;

    // A turn of the slope that is less steep than this share of the steepest is a mere ripple.
    private const double LeastShareOfSteepest = 0.8;

    // The way along the curve from its top to each pressure.
    private const int TowardsSbp = 1;
    private const int TowardsDbp = -1;

    private readonly int _top;

    public Envelope(IReadOnlyList<Oscillation> pulses)
    {
        Kept = [.. LikeTheirNeighbours(pulses).OrderBy(pulse => pulse.CuffMmHg)];
        Curve = Smoothed(SmoothingMmHg);
        _top = Curve.Highest(0, Curve.Length);
    }

    /// <summary>From the lowest cuff pressure.</summary>
    public Oscillation[] Kept { get; }

    /// <summary>A value for each mmHg. Its "time" is the cuff's pressure.</summary>
    public Signal Curve { get; }

    public double TopMmHg => Curve.TimeS(_top);

    public double HeightMmHg => Curve.Values[_top];

    public Ratios SharesAt(double sbp, double dbp) => new(Curve.At(sbp) / HeightMmHg, Curve.At(dbp) / HeightMmHg);

    /// <summary>MAP at the top, and SBP and DBP where the envelope falls to their shares of it.</summary>
    public MethodEstimate MaximumAmplitude(Ratios ratios) =>
        new(
            "maximum amplitude",
            Sbp: MmHgWhereItFallsTo(ratios.Sbp, TowardsSbp),
            Dbp: MmHgWhereItFallsTo(ratios.Dbp, TowardsDbp),
            Map: TopMmHg
        );

    /// <summary>The same, on two fitted lines.</summary>
    public MethodEstimate LinearApproximation(Ratios ratios)
    {
        Roof? roof = FitRoof();
        return new MethodEstimate(
            "linear approximation",
            Sbp: roof?.MmHgOnFallingLine(ratios.Sbp),
            Dbp: roof?.MmHgOnRisingLine(ratios.Dbp),
            Map: roof?.TopMmHg
        );
    }

    /// <summary>Where the envelope is steepest on each side: the nearest such turn that is no mere ripple.</summary>
    public MethodEstimate Slope()
    {
        double[] heights = Smoothed(SlopeSmoothingMmHg).Values;
        return new MethodEstimate(
            "slope",
            Sbp: MmHgWhereSteepest(heights, TowardsSbp),
            Dbp: MmHgWhereSteepest(heights, TowardsDbp),
            Map: null
        );
    }

    // Movement, a kink in the release or an early beat makes one pulse unlike those around it.
    private static IEnumerable<Oscillation> LikeTheirNeighbours(IReadOnlyList<Oscillation> pulses)
    {
        double[] heightsMmHg = [.. pulses.Select(pulse => pulse.HeightMmHg)];
        double tallMmHg = heightsMmHg.Quantile(TallQuantile);
        int lastStart = Math.Max(pulses.Count - NeighbourhoodPulses, 0);
        for (int i = 0; i < pulses.Count; i++)
        {
            int start = Math.Clamp(i - (NeighbourhoodPulses / 2), 0, lastStart);
            double usualMmHg = heightsMmHg.Skip(start).Take(NeighbourhoodPulses).Median();
            double toleranceMmHg = (ToleranceShareOfNeighbours * usualMmHg) + (ToleranceShareOfTall * tallMmHg);
            if (Math.Abs(heightsMmHg[i] - usualMmHg) <= toleranceMmHg)
            {
                yield return pulses[i];
            }
        }
    }

    /// <summary>The five-point difference, which is 12 times the slope.</summary>
    private static double RiseAt(double[] heights, int i) =>
        heights[i - 2] - (8 * heights[i - 1]) + (8 * heights[i + 1]) - heights[i + 2];

    /// <summary>
    /// The pulses' heights under a Gaussian window. It runs over pressure and not over beats, so that a quick release
    /// is not blurred more than a slow one.
    /// </summary>
    private Signal Smoothed(double widthMmHg)
    {
        if (Kept.Length == 0)
        {
            return new Signal([0], RateHz: 1);
        }

        double lowestMmHg = Math.Ceiling(Kept[0].CuffMmHg);
        int rangeMmHg = Math.Max((int)(Kept[^1].CuffMmHg - lowestMmHg), 0);
        double[] heights = new double[rangeMmHg + 1];
        for (int i = 0; i < heights.Length; i++)
        {
            double weightedHeights = 0;
            double weights = 0;
            foreach (Oscillation pulse in Kept)
            {
                double widthsAway = (pulse.CuffMmHg - lowestMmHg - i) / widthMmHg;
                double weight = Math.Exp(-Math.Pow(widthsAway, 2) / 2) + LeastWeight;
                weightedHeights += weight * pulse.HeightMmHg;
                weights += weight;
            }

            heights[i] = weightedHeights / weights;
        }

        return new Signal(heights, RateHz: 1, StartS: lowestMmHg);
    }

    private double? MmHgWhereItFallsTo(double share, int direction)
    {
        double[] heights = Curve.Values;
        double target = share * HeightMmHg;
        for (int i = _top + direction; i >= 0 && i < heights.Length; i += direction)
        {
            if (heights[i] <= target)
            {
                double overshoot = (target - heights[i]) / (heights[i - direction] - heights[i]);
                return Curve.TimeS(i - (direction * overshoot));
            }
        }

        return null;
    }

    /// <summary>The two lines that meet highest; then again without the points under half that height.</summary>
    private Roof? FitRoof()
    {
        EnvelopePoint[] points = [.. Curve.Values.Select((height, i) => new EnvelopePoint(Curve.TimeS(i), height))];
        if (Roof.Highest(points) is not { } rough)
        {
            return null;
        }

        double halfHeightMmHg = Math.Min(rough.HeightMmHg, HeightMmHg) / 2;
        return Roof.Highest([.. points.Where(point => point.HeightMmHg >= halfHeightMmHg)]);
    }

    private double? MmHgWhereSteepest(double[] heights, int direction)
    {
        // The difference reaches two values each way.
        IEnumerable<int> inner = Enumerable.Range(2, Math.Max(heights.Length - 4, 0));
        int[] outwards = [.. inner.Where(i => direction * (i - _top) > 0).OrderBy(i => direction * i)];
        double[] falls = [.. outwards.Select(i => -direction * RiseAt(heights, i))];
        double leastFall = LeastShareOfSteepest * falls.DefaultIfEmpty().Max();
        for (int n = 0; n < falls.Length - 1; n++)
        {
            if (falls[n] >= leastFall && falls[n + 1] < falls[n])
            {
                return Curve.TimeS(outwards[n]);
            }
        }

        return null;
    }
}
