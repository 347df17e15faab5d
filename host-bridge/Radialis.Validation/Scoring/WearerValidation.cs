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
        var calibrator = new CuffReadingMatcher(database);
        var reports = new List<SetReport>();
        List<StoredDevice> devices = new Devices(database).All();
        foreach (
            Wearer wearer in new Wearers(database)
                .All()
                .Where(wearer => onlyWearer is null || wearer.Name == onlyWearer)
        )
        {
            Trial[] trials = [.. devices.SelectMany(device => Trials(calibrator, wearer, device))];
            bool simulated = devices.Exists(device =>
                device.Source == Sources.Simulated && calibrator.Points(device, wearer.Id).Count > 0
            );
            if (new PressureReport(trials) is { Subjects: > 0 } report)
            {
                reports.Add(new SetReport(wearer.Name + (simulated ? " (simulated)" : ""), null, null, report));
            }
        }

        return reports.Count > 0
            ? reports
            : throw new ExplainedException(
                $"{database.Path} has no wearer {(onlyWearer is null ? "" : $"'{onlyWearer}' ")}with two usable cuff readings. Add readings with 'radialis calibrate'."
            );
    }

    private static IEnumerable<Trial> Trials(CuffReadingMatcher calibrator, Wearer wearer, StoredDevice device)
    {
        List<CalibrationPoint> points = calibrator.Points(device, wearer.Id);
        List<Beat>[] windows =
        [
            .. points.Select(point =>
                calibrator.BeatsBefore(device, wearer.Id, point.Reading.TimeS, CuffReading.WindowS)
            ),
        ];
        return Enum.GetValues<ModelKind>()
            .Select(kind => new Trial(
                wearer.Name,
                Regimen.OwnReadings,
                kind,
                points.Count,
                [
                    .. Enumerable
                        .Range(1, Math.Max(points.Count - 1, 0))
                        .Select(i => Predict(wearer.Fitter with { Kind = kind }, i)),
                ]
            ));

        TrackingWindow Predict(ModelFitter fitter, int i)
        {
            (CuffReading truth, CuffReading held) = (points[i].Reading, points[i - 1].Reading);
            double startS = truth.TimeS - CuffReading.WindowS;
            var estimator = new Reestimator();
            estimator.Calibrate(
                fitter
                    .Fit(points[Math.Max(i - ModelFitter.MostReadings, 0)..i])
                    .ToRecord(0, Math.Max(startS - held.TimeS, 0))
            );
            Beat[] estimated =
            [
                .. windows[i]
                    .Select(beat => estimator.Estimate(beat, (long)((beat.TimeS - startS) * 1e6)))
                    .Where(beat => beat.Sbp is not null),
            ];
            return TrackingWindow.Of(
                startS - points[0].Reading.TimeS,
                truth,
                held,
                estimated.Length >= Tracking.FewestBeats ? estimated : []
            );
        }
    }
}
