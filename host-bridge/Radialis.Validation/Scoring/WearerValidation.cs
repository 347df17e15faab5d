using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Days;

namespace Radialis.Validation.Scoring;

/// <summary>Scores every model on a store's own cuff readings, each predicted from those before it.</summary>
internal static class WearerValidation
{
    /// <returns>A report for each wearer who has two usable readings on one device.</returns>
    public static List<SetReport> Run(Database database, string? onlyWearer)
    {
        var reports = new List<SetReport>();
        List<StoredDevice> devices = new Devices(database).All();
        foreach (Wearer wearer in new Wearers(database).All())
        {
            bool isWanted = onlyWearer is null || wearer.Name == onlyWearer;
            if (isWanted && Score(database, new History(database, wearer), devices) is { } report)
            {
                reports.Add(report);
            }
        }

        if (reports.Count == 0)
        {
            string who = onlyWearer is null ? "wearer" : $"wearer '{onlyWearer}'";
            throw new ExplainedException(
                $"{database.Path} has no {who} with two usable cuff readings. Add readings with 'radialis calibrate'."
            );
        }

        return reports;
    }

    private static SetReport? Score(Database database, History history, List<StoredDevice> devices)
    {
        Wearer wearer = history.Wearer;
        var pressure = new PressureReport([.. devices.SelectMany(device => Trials(database, history, device))]);
        if (pressure.Subjects == 0)
        {
            return null;
        }

        bool isSimulated = devices.Exists(device =>
            device.Source == Sources.Simulated && history.Readings.On(device.Id).Points.Count > 0
        );
        string name = isSimulated ? $"{wearer.Name} (simulated)" : wearer.Name;
        return new SetReport(name, RPeaks: null, Feet: null, pressure);
    }

    private static IEnumerable<Trial> Trials(Database database, History history, StoredDevice device)
    {
        Wearer wearer = history.Wearer;
        List<CalibrationPoint> points = [.. history.Readings.On(device.Id).Points];
        List<List<Beat>> beatsByPoint = points.ConvertAll(point =>
            history.LoggedBeats(new TimeRange(point.Reading.TimeS - CuffReading.WindowS, point.Reading.TimeS), device)
        );
        var pulses = new PulseHistory(database, history.WearPeriods, wearer.Id, device.Id);
        foreach (ModelKind kind in Enum.GetValues<ModelKind>())
        {
            var windows = new List<TrackingWindow>();
            for (int i = 1; i < points.Count; i++)
            {
                double seatedS = pulses.Seating(points[i].Reading.TimeS).FromS;
                windows.Add(Predict(wearer.Fitter with { Kind = kind }, points, i, beatsByPoint[i], seatedS));
            }

            yield return new Trial(wearer.Name, Regimen.OwnReadings, kind, points.Count, windows);
        }
    }

    /// <summary>Estimates the beats of the point at an index, with a model of the points before it.</summary>
    private static TrackingWindow Predict(
        ModelFitter fitter,
        List<CalibrationPoint> points,
        int index,
        List<Beat> beats,
        double seatedS
    )
    {
        CuffReading truth = points[index].Reading;
        CuffReading held = points[index - 1].Reading;
        double startS = truth.TimeS - CuffReading.WindowS;

        // The estimator's clock starts with the window.
        int oldest = Math.Max(index - ModelFitter.MostReadings, 0);
        double ageS = Math.Max(startS - held.TimeS, 0);
        var estimator = new Reestimator { SeatedUs = (long)((seatedS - startS) * 1e6) };
        estimator.Calibrate(fitter.Fit(points[oldest..index]).ToRecord(0, ageS));

        List<Beat> estimated = beats.ConvertAll(beat => estimator.Estimate(beat, (long)((beat.TimeS - startS) * 1e6)));
        Beat[] withPressure = [.. estimated.Where(beat => beat.Sbp is not null)];
        bool hasEnough = withPressure.Length >= Tracking.FewestBeats;
        return TrackingWindow.Of(startS - points[0].Reading.TimeS, truth, held, hasEnough ? withPressure : []);
    }
}
