using Radialis.Core;

namespace Radialis.Analysis.Days;

/// <summary>The mean of the minutes in one interval of the clock, each minute counting the same. Null is unknown.</summary>
/// <param name="Span">The interval.</param>
/// <param name="Minutes">How many had a pressure.</param>
/// <param name="Sbp">In mmHg.</param>
/// <param name="Dbp">In mmHg.</param>
/// <param name="SbpSd">The error expected of a single minute. Errors last, so averaging does not shrink it.</param>
/// <param name="DbpSd">Likewise.</param>
/// <param name="HeartRate">Beats a minute.</param>
/// <param name="RmssdMs">The root mean square of the differences between successive normal intervals.</param>
internal sealed record IntervalMean(
    TimeRange Span,
    int Minutes,
    double? Sbp,
    double? Dbp,
    double? SbpSd,
    double? DbpSd,
    double? HeartRate,
    double? RmssdMs
)
{
    private const int FewestSteps = 30;

    public double MiddleS => (Span.FromS + Span.UntilS) / 2;

    /// <summary>A minute belongs to the interval that holds its middle. Intervals with no beats give no reading.</summary>
    /// <param name="minutes">In time order.</param>
    /// <param name="intervalS">The length of each.</param>
    /// <param name="originS">The start of any one of them.</param>
    public static List<IntervalMean> Of(IEnumerable<Minute> minutes, double intervalS, double originS = 0)
    {
        var readings = new List<IntervalMean>();
        (double index, Totals totals) = (double.NaN, default);
        foreach (Minute minute in minutes)
        {
            double own = Math.Floor((minute.StartS + 30 - originS) / intervalS);
            if (own != index)
            {
                Close();
                (index, totals) = (own, default);
            }

            totals.Add(minute.Sums);
        }

        Close();
        return readings;

        void Close()
        {
            if (!double.IsNaN(index))
            {
                double? Mean(double sum) => totals.Valued > 0 ? sum / totals.Valued : null;
                readings.Add(
                    new IntervalMean(
                        new TimeRange(originS + (index * intervalS), originS + ((index + 1) * intervalS)),
                        totals.Valued,
                        Mean(totals.Sbp),
                        Mean(totals.Dbp),
                        Mean(totals.SbpSd),
                        Mean(totals.DbpSd),
                        totals.Rated > 0 ? totals.Rate / totals.Rated : null,
                        totals.Steps >= FewestSteps ? Math.Sqrt(totals.StepSquares / totals.Steps) : null
                    )
                );
            }
        }
    }

    private struct Totals
    {
        public double Sbp;
        public double Dbp;
        public double SbpSd;
        public double DbpSd;
        public double Rate;
        public double StepSquares;
        public int Valued;
        public int Rated;
        public int Steps;

        public void Add(in MinuteSums sums)
        {
            if (sums.HasPressure)
            {
                double share = 0.25 / sums.Valued;
                (Sbp, Dbp, SbpSd, DbpSd, Valued) = (
                    Sbp + (share * sums.SbpQ2),
                    Dbp + (share * sums.DbpQ2),
                    SbpSd + (share * sums.SbpSdQ2),
                    DbpSd + (share * sums.DbpSdQ2),
                    Valued + 1
                );
            }

            (Rate, Rated) = sums.HeartRate is { } rate ? (Rate + rate, Rated + 1) : (Rate, Rated);
            (StepSquares, Steps) = (StepSquares + sums.StepSquares, Steps + sums.Steps);
        }
    }
}
