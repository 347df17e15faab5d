using Radialis.Core;

namespace Radialis.Analysis.Pressure;

/// <summary>
/// Learns a prior by treating every window of a session as a cuff reading, and every other as one to predict from it.
/// </summary>
internal static class PriorLearner
{
    // A long recording would otherwise outvote the rest, and take for ever.
    private const int MostWindows = 80;

    // Each is twice the one before. Sessions of half an hour cannot tell a longer one from the last.
    private static readonly double[] TrialHalfLivesS = [112.5, 225, 450, 900];

    /// <param name="populations">For each, its sessions' windows. Each has a session with at least two.</param>
    public static Prior Learn(IReadOnlyList<CalibrationPoint[][]> populations)
    {
        Forecast[][] sbp = [.. populations.Select(sessions => Forecasts(sessions, both => both.Sbp))];
        Forecast[][] dbp = [.. populations.Select(sessions => Forecasts(sessions, both => both.Dbp))];
        var sbpRegression = new ChangeRegression(sbp);
        double halfLifeS = BestHalfLifeS(sbpRegression);
        return new Prior(
            halfLifeS,
            Sbp: sbpRegression.ToPrior(halfLifeS),
            Dbp: new ChangeRegression(dbp).ToPrior(halfLifeS),
            SbpByArrival: new ChangeRegression(Array.ConvertAll(sbp, ByArrivalAlone)).ToPrior(halfLifeS),
            DbpByArrival: new ChangeRegression(Array.ConvertAll(dbp, ByArrivalAlone)).ToPrior(halfLifeS)
        );
    }

    private static Forecast[] Forecasts(CalibrationPoint[][] sessions, Func<SbpDbp, double> pressure)
    {
        var forecasts = new List<Forecast>();
        foreach (CalibrationPoint[] windows in sessions)
        {
            int stride = (windows.Length + MostWindows - 1) / MostWindows;
            CalibrationPoint[] thinned = [.. windows.Where((_, i) => i % stride == 0)];
            foreach (CalibrationPoint from in thinned)
            {
                forecasts.AddRange(thinned.Where(to => to != from).Select(to => Forecast.Of(from, to, pressure)));
            }
        }

        return [.. forecasts];
    }

    private static Forecast[] ByArrivalAlone(Forecast[] forecasts) =>
        Array.ConvertAll(forecasts, forecast => forecast.ByArrivalAlone());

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
