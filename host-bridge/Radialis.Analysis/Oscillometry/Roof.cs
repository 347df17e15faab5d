using MathNet.Numerics;

namespace Radialis.Analysis.Oscillometry;

internal readonly record struct EnvelopePoint(double CuffMmHg, double HeightMmHg);

/// <summary>The linear approximation of an envelope: a rising and a falling line, which meet at its top.</summary>
internal sealed record Roof(double TopMmHg, double HeightMmHg, double RisingSlope, double FallingSlope)
{
    private const int FewestPointsALine = 3;

    /// <summary>Fits two lines for every split of the points, and takes those that meet highest.</summary>
    /// <param name="points">From the lowest cuff pressure.</param>
    /// <returns>Null when no split gives a rising and a falling line that meet among the points.</returns>
    public static Roof? Highest(EnvelopePoint[] points)
    {
        Roof? highest = null;
        for (int split = FewestPointsALine; split <= points.Length - FewestPointsALine; split++)
        {
            if (SplitAt(points, split) is { } roof && (highest is null || roof.HeightMmHg > highest.HeightMmHg))
            {
                highest = roof;
            }
        }

        return highest;
    }

    /// <summary>The cuff pressure below the top at which the roof has this share of its height.</summary>
    public double MmHgOnRisingLine(double share) => TopMmHg + ((share - 1) * HeightMmHg / RisingSlope);

    /// <summary>The same, above the top.</summary>
    public double MmHgOnFallingLine(double share) => TopMmHg + ((share - 1) * HeightMmHg / FallingSlope);

    private static Roof? SplitAt(EnvelopePoint[] points, int split)
    {
        (double lowIntercept, double lowSlope) = FitLine(points[..split]);
        (double highIntercept, double highSlope) = FitLine(points[split..]);
        double topMmHg = (highIntercept - lowIntercept) / (lowSlope - highSlope);
        double heightMmHg = lowIntercept + (lowSlope * topMmHg);

        bool risesThenFalls = lowSlope > 0 && highSlope < 0;
        bool meetAmongPoints = topMmHg > points[0].CuffMmHg && topMmHg < points[^1].CuffMmHg;
        return risesThenFalls && meetAmongPoints ? new Roof(topMmHg, heightMmHg, lowSlope, highSlope) : null;
    }

    private static (double Intercept, double Slope) FitLine(EnvelopePoint[] points) =>
        Fit.Line([.. points.Select(point => point.CuffMmHg)], [.. points.Select(point => point.HeightMmHg)]);
}
