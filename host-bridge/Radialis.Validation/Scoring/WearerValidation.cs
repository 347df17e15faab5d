using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Validation.Scoring;

/// <summary>Scores every model on a store's own cuff readings, each predicted from those before it.</summary>
internal static class WearerValidation
{
    /// <returns>A report for each wearer who has two usable readings on one device.</returns>
    public static List<SetReport> Run(Database database, string? onlyWearer)
    {
        var matcher = new CuffReadingMatcher(database);
        var reports = new List<SetReport>();
        List<StoredDevice> devices = new Devices(database).All();
        foreach (Wearer wearer in new Wearers(database).All())
        {
            bool isWanted = onlyWearer is null || wearer.Name == onlyWearer;
            if (isWanted && Score(matcher, wearer, devices) is { } report)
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

    private static SetReport? Score(CuffReadingMatcher matcher, Wearer wearer, List<StoredDevice> devices)
    {
        var pressure = new PressureReport([.. devices.SelectMany(device => Trials(matcher, wearer, device))]);
        if (pressure.Subjects == 0)
        {
            return null;
        }

        bool isSimulated = devices.Exists(device =>
            device.Source == Sources.Simulated && matcher.Points(device, wearer.Id).Count > 0
        );
        string name = isSimulated ? $"{wearer.Name} (simulated)" : wearer.Name;
        return new SetReport(name, RPeaks: null, Feet: null, pressure);
    }

    private static IEnumerable<Trial> Trials(CuffReadingMatcher matcher, Wearer wearer, StoredDevice device)
    {
        List<CalibrationPoint> points = matcher.Points(device, wearer.Id);
        List<List<Beat>> beatsByPoint = points.ConvertAll(point =>
            matcher.BeatsBefore(device, wearer.Id, point.Reading.TimeS, CuffReading.WindowS)
        );
        foreach (ModelKind kind in Enum.GetValues<ModelKind>())
        {
            var windows = new List<TrackingWindow>();
            for (int i = 1; i < points.Count; i++)
            {
                windows.Add(Predict(wearer.Fitter with { Kind = kind }, points, i, beatsByPoint[i]));
            }

            yield return new Trial(wearer.Name, Regimen.OwnReadings, kind, points.Count, windows);
        }
    }

    /// <summary>Estimates the beats of the point at an index, with a model of the points before it.</summary>
    private static TrackingWindow Predict(
        ModelFitter fitter,
        List<CalibrationPoint> points,
        int index,
        List<Beat> beats
    )
    {
        CuffReading truth = points[index].Reading;
        CuffReading held = points[index - 1].Reading;
        double startS = truth.TimeS - CuffReading.WindowS;

        // The estimator's clock starts with the window.
        int oldest = Math.Max(index - ModelFitter.MostReadings, 0);
        double ageS = Math.Max(startS - held.TimeS, 0);
        var estimator = new Reestimator();
        estimator.Calibrate(fitter.Fit(points[oldest..index]).ToRecord(0, ageS));

        List<Beat> estimated = beats.ConvertAll(beat => estimator.Estimate(beat, (long)((beat.TimeS - startS) * 1e6)));
        Beat[] withPressure = [.. estimated.Where(beat => beat.Sbp is not null)];
        bool hasEnough = withPressure.Length >= Tracking.FewestBeats;
        return TrackingWindow.Of(startS - points[0].Reading.TimeS, truth, held, hasEnough ? withPressure : []);
    }
}
