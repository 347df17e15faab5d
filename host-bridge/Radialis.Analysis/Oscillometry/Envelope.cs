using MathNet.Numerics;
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

    public Envelope(IReadOnlyList<Oscillation> pulses)
    {
        // Movement, a kink in the release or an early beat makes one pulse unlike those around it.
        double usualTop = pulses.Select(pulse => pulse.HeightMmHg).Quantile(0.8);
        Kept =
        [
            .. pulses
                .Where(
                    (pulse, i) =>
                        pulses
                            .Skip(Math.Clamp(i - 2, 0, Math.Max(pulses.Count - 5, 0)))
                            .Take(5)
                            .Select(near => near.HeightMmHg)
                            .Median()
                            is var usual
                        && Math.Abs(pulse.HeightMmHg - usual) <= (0.3 * usual) + (0.2 * usualTop)
                )
                .OrderBy(pulse => pulse.CuffMmHg),
        ];
        Curve = Smoothed(SmoothingMmHg);
        Top = Curve.Highest(0, Curve.Length);
    }

    /// <summary>From the lowest cuff pressure.</summary>
    public Oscillation[] Kept { get; }

    /// <summary>A value for each mmHg. Its "time" is the cuff's pressure.</summary>
    public Signal Curve { get; }

    public double TopMmHg => Curve.TimeS(Top);

    public double HeightMmHg => Curve.Values[Top];

    private int Top { get; }

    public Ratios SharesAt(double sbp, double dbp) => new(Curve.At(sbp) / HeightMmHg, Curve.At(dbp) / HeightMmHg);

    public MethodEstimate MaximumAmplitude(Ratios ratios) =>
        new("maximum amplitude", Crossing(1, ratios.Sbp), Crossing(-1, ratios.Dbp), TopMmHg);

    /// <summary>Two lines that meet highest; then again without the pulses under half that height.</summary>
    public MethodEstimate LinearApproximation(Ratios ratios)
    {
        (double X, double Y)[] points = [.. Curve.Values.Select((height, i) => (Curve.TimeS(i), height))];
        return
            Roof(points) is { } first
            && Roof([.. points.Where(point => point.Y >= Math.Min(first.Y, HeightMmHg) / 2)]) is { } roof
            ? new MethodEstimate(
                "linear approximation",
                roof.X + ((ratios.Sbp - 1) * roof.Y / roof.Fall),
                roof.X + ((ratios.Dbp - 1) * roof.Y / roof.Rise),
                roof.X
            )
            : new MethodEstimate("linear approximation", null, null, null);
    }

    /// <summary>Where the envelope is steepest on each side: the nearest such turn, unless it is a mere ripple.</summary>
    public MethodEstimate Slope()
    {
        double[] y = Smoothed(1.5 * SmoothingMmHg).Values;
        double? Steepest(int step)
        {
            int[] side =
            [
                .. Enumerable
                    .Range(2, Math.Max(y.Length - 4, 0))
                    .Where(i => step * (i - Top) > 0)
                    .OrderBy(i => step * i),
            ];
            double[] falls = [.. side.Select(i => -step * (y[i - 2] - (8 * y[i - 1]) + (8 * y[i + 1]) - y[i + 2]))];
            double most = falls.DefaultIfEmpty().Max();
            int turn = Enumerable
                .Range(0, Math.Max(falls.Length - 1, 0))
                .FirstOrDefault(i => falls[i] >= 0.8 * most && falls[i + 1] < falls[i], -1);
            return turn < 0 ? null : Curve.TimeS(side[turn]);
        }

        return new MethodEstimate("slope", Steepest(1), Steepest(-1), null);
    }

    private static (double X, double Y, double Rise, double Fall)? Roof((double X, double Y)[] points)
    {
        static (double A, double B) Line((double X, double Y)[] some) =>
            Fit.Line([.. some.Select(point => point.X)], [.. some.Select(point => point.Y)]);
        (double X, double Y, double Rise, double Fall)? best = null;
        for (int split = 3; split <= points.Length - 3; split++)
        {
            ((double A, double B) low, (double A, double B) high) = (Line(points[..split]), Line(points[split..]));
            double x = (high.A - low.A) / (low.B - high.B);
            if (low.B > 0 && high.B < 0 && x > points[0].X && x < points[^1].X && !(best?.Y >= low.A + (low.B * x)))
            {
                best = (x, low.A + (low.B * x), low.B, high.B);
            }
        }

        return best;
    }

    // Over pressure and not over beats, so that a quick release is not blurred more than a slow one.
    private Signal Smoothed(double widthMmHg)
    {
        if (Kept.Length == 0)
        {
            return new Signal([0], 1);
        }

        double lowest = Math.Ceiling(Kept[0].CuffMmHg);
        double Weight(Oscillation pulse, int step) =>
            Math.Exp(-Math.Pow((pulse.CuffMmHg - lowest - step) / widthMmHg, 2) / 2) + 1e-200;
        double Height(int step) =>
            Kept.Sum(pulse => Weight(pulse, step) * pulse.HeightMmHg) / Kept.Sum(pulse => Weight(pulse, step));
        return new Signal(
            [.. Enumerable.Range(0, Math.Max((int)(Kept[^1].CuffMmHg - lowest), 0) + 1).Select(Height)],
            1,
            lowest
        );
    }

    private double? Crossing(int step, double share)
    {
        double[] y = Curve.Values;
        for (int i = Top + step; i >= 0 && i < y.Length; i += step)
        {
            if (y[i] <= share * HeightMmHg)
            {
                return Curve.TimeS(i - (step * ((share * HeightMmHg) - y[i]) / (y[i - step] - y[i])));
            }
        }

        return null;
    }
}
