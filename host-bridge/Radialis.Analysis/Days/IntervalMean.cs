using Radialis.Core;

namespace Radialis.Analysis.Days;

/// <summary>
/// The mean of the minutes in one interval of the clock, each minute counting the same. Null is unknown.
/// </summary>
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
    private const int FewestStepsForRmssd = 30;

    public double MiddleS => (Span.FromS + Span.UntilS) / 2;

    /// <summary>A minute belongs to the interval that holds its middle. Intervals with no beats give no mean.</summary>
    /// <param name="minutes">In time order.</param>
    /// <param name="intervalS">The length of each.</param>
    /// <param name="originS">The start of any one of them.</param>
    public static List<IntervalMean> Of(IEnumerable<Minute> minutes, double intervalS, double originS = 0)
    {
        var means = new List<IntervalMean>();
        double openIndex = double.NaN;
        Totals totals = default;
        foreach (Minute minute in minutes)
        {
            double middleS = minute.StartS + 30;
            double index = Math.Floor((middleS - originS) / intervalS);
            if (index != openIndex)
            {
                CloseInterval();
                openIndex = index;
                totals = default;
            }

            totals.Add(minute.Sums);
        }

        CloseInterval();
        return means;

        void CloseInterval()
        {
            if (!double.IsNaN(openIndex))
            {
                var span = new TimeRange(originS + (openIndex * intervalS), originS + ((openIndex + 1) * intervalS));
                means.Add(totals.MeanOver(span));
            }
        }
    }

    /// <summary>The sums of the minutes' own means, for one interval.</summary>
    private struct Totals
    {
        private double _sbp;
        private double _dbp;
        private double _sbpSd;
        private double _dbpSd;
        private double _heartRate;
        private double _stepSquares;
        private int _minutesWithPressure;
        private int _minutesWithHeartRate;
        private int _steps;

        public void Add(in MinuteSums sums)
        {
            if (sums.HasPressure)
            {
                // Turns a sum of quarters into a mean in mmHg.
                double scale = 0.25 / sums.BeatsWithPressure;
                _sbp += scale * sums.SbpQ2;
                _dbp += scale * sums.DbpQ2;
                _sbpSd += scale * sums.SbpSdQ2;
                _dbpSd += scale * sums.DbpSdQ2;
                _minutesWithPressure++;
            }

            if (sums.HeartRate is { } heartRate)
            {
                _heartRate += heartRate;
                _minutesWithHeartRate++;
            }

            _stepSquares += sums.StepSquares;
            _steps += sums.Steps;
        }

        public readonly IntervalMean MeanOver(TimeRange span) =>
            new(
                span,
                _minutesWithPressure,
                Sbp: Mean(_sbp, _minutesWithPressure),
                Dbp: Mean(_dbp, _minutesWithPressure),
                SbpSd: Mean(_sbpSd, _minutesWithPressure),
                DbpSd: Mean(_dbpSd, _minutesWithPressure),
                HeartRate: Mean(_heartRate, _minutesWithHeartRate),
                RmssdMs: _steps >= FewestStepsForRmssd ? Math.Sqrt(_stepSquares / _steps) : null
            );

        private static double? Mean(double sum, int count) => count > 0 ? sum / count : null;
    }
}
