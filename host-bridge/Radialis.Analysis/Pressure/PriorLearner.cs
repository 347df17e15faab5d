using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>
/// Learns a prior by treating every window of every patient as a cuff reading, and every other as one to predict from
/// it.
/// </summary>
internal static class PriorLearner
{
    // A long recording would otherwise outvote the rest, and take for ever.
    private const int MostWindows = 80;

    // Arrival time is the first feature.
    private const int ArrivalOnly = 1;

    // Each is twice the one before.
    private static readonly double[] TrialHalfLivesS = [150, 300, 600, 1200, 2400, 4800];

    public static Prior Learn(IEnumerable<IReadOnlyList<CalibrationPoint>> patients)
    {
        Forecast[] forecasts = [.. patients.SelectMany(Forecasts)];
        var sbp = new ChangeRegression(forecasts, reading => reading.Sbp, Features.Count);
        double halfLifeS = BestHalfLifeS(sbp);
        return new Prior(
            halfLifeS,
            Sbp: sbp.ToPrior(halfLifeS),
            Dbp: new ChangeRegression(forecasts, reading => reading.Dbp, Features.Count).ToPrior(halfLifeS),
            SbpByArrival: new ChangeRegression(forecasts, reading => reading.Sbp, ArrivalOnly).ToPrior(halfLifeS),
            DbpByArrival: new ChangeRegression(forecasts, reading => reading.Dbp, ArrivalOnly).ToPrior(halfLifeS)
        );
    }

    private static IEnumerable<Forecast> Forecasts(IReadOnlyList<CalibrationPoint> windows)
    {
        int stride = (windows.Count + MostWindows - 1) / MostWindows;
        CalibrationPoint[] thinned = [.. windows.Where((_, i) => i % stride == 0)];
        return thinned.SelectMany(from => thinned.Where(to => to != from).Select(to => new Forecast(from, to)));
    }

    private static double BestHalfLifeS(ChangeRegression regression)
    {
        double[] costs = [.. TrialHalfLivesS.Select(regression.Cost)];
        int best = Array.IndexOf(costs, costs.Min());
        if (best == 0 || best == costs.Length - 1)
        {
            return TrialHalfLivesS[best];
        }

        // Between the trials too, by the parabola through three, or one patient more or less could halve it.
        double shorterCost = costs[best - 1];
        double longerCost = costs[best + 1];
        double doublings = (shorterCost - longerCost) / (2 * (shorterCost - (2 * costs[best]) + longerCost));
        return Math.Round(TrialHalfLivesS[best] * Math.Pow(2, doublings));
    }
}
