using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Validation.Scoring;

/// <summary>The regimens in which a perfect cuff reads some of the 30 s windows, and the rest are scored.</summary>
internal static class CuffProtocols
{
    private const double TenMinutesS = 600;

    public static IEnumerable<Trial> Run(Patient patient, ModelKind kind)
    {
        var fitter = new ModelFitter(kind, patient.Prior);
        CuffReading[] possible = PossibleReadings(patient);
        if (possible.Length == 0)
        {
            return [];
        }

        Trial Score(Regimen regimen, List<CuffReading> readings)
        {
            // The default model is scored through the whole stack, and the others through the pressure stage alone.
            List<Beat> beats =
                kind == ModelKind.Radialis ? patient.Replay(readings, fitter) : Estimate(patient, fitter, readings);
            List<TrackingWindow> windows = Tracking.Compare(patient.Windows, readings, beats);
            bool scoresFalls = kind == ModelKind.Radialis && regimen == Regimen.OneReading;
            return new Trial(patient.Subject, regimen, kind, readings.Count, windows)
            {
                Session = patient.Name,
                ShortWindows = scoresFalls ? ShortWindows(patient, readings[0], beats) : [],
            };
        }

        return
        [
            Score(Regimen.OneReading, [possible[0]]),
            Score(Regimen.EveryTenMinutes, EveryTenMinutes(possible)),
            Score(Regimen.OnRequest, OnRequest(patient, fitter, possible)),
        ];
    }

    /// <summary>The default model's hindsight with a reading every ten minutes. Null if there is no reading.</summary>
    public static HindsightTrial? RunHindsight(Patient patient)
    {
        List<CuffReading> readings = EveryTenMinutes(PossibleReadings(patient));
        if (readings.Count == 0)
        {
            return null;
        }

        var fitter = new ModelFitter(ModelKind.Radialis, patient.Prior);
        (List<RevisedBeat> beats, List<Beat> unconfirmed) = patient.ReplayIntoStore(readings, fitter);
        return new HindsightTrial(
            readings,
            Hindsight: Tracking.Compare(patient.Windows, readings, beats.ConvertAll(beat => beat.Shown)),
            Unconfirmed: Tracking.Compare(patient.Windows, readings, unconfirmed),
            Device: Tracking.Compare(patient.Windows, readings, beats.ConvertAll(beat => beat.Logged.Beat))
        );
    }

    /// <summary>The patient's beats, each estimated by a model of the readings up to its time.</summary>
    public static List<Beat> Estimate(Patient patient, ModelFitter fitter, IEnumerable<CuffReading> readings)
    {
        List<CalibrationPoint> points =
        [
            .. patient.Points(readings).Select(point => point with { IsConfirmed = true }),
        ];
        IEnumerable<PressureModel> models = Enumerable
            .Range(1, points.Count)
            .Select(count => new TrustedReadings(fitter, points[..count], held: []).LatestModel())
            .OfType<PressureModel>();
        return patient.Reestimate(models);
    }

    private static List<TrackingWindow> ShortWindows(Patient patient, CuffReading reading, List<Beat> beats)
    {
        double endS = patient.Recording.EndS;
        List<CuffReading> truth = Tracking.Means(patient.Arterial, reading.TimeS, endS, FallReport.WindowS);
        return Tracking.Compare(truth, [reading], beats, FallReport.WindowS);
    }

    private static CuffReading[] PossibleReadings(Patient patient) =>
        [.. patient.Windows.Select(window => window.Rounded()).Where(reading => reading.Impossibility is null)];

    private static List<CuffReading> EveryTenMinutes(CuffReading[] possible) =>
        [.. possible.DistinctBy(reading => (int)((reading.TimeS - possible[0].TimeS) / TenMinutesS))];

    /// <summary>When most of a window's beats ask for a reading, the cuff reads the window after it.</summary>
    private static List<CuffReading> OnRequest(Patient patient, ModelFitter fitter, CuffReading[] possible)
    {
        List<CuffReading> readings = [possible[0]];
        List<Beat> beats = Estimate(patient, fitter, readings);
        int window = 1;
        while (window + 1 < possible.Length)
        {
            if (MostAskForReading(beats, untilS: possible[window].TimeS))
            {
                window++;
                readings.Add(possible[window]);
                beats = Estimate(patient, fitter, readings);
            }

            window++;
        }

        return readings;
    }

    private static bool MostAskForReading(List<Beat> beats, double untilS)
    {
        const BeatFlags Asking = BeatFlags.NeedsCuff | BeatFlags.Uncalibrated;
        double fromS = untilS - CuffReading.WindowS;
        List<Beat> trusted = beats.FindAll(beat =>
            beat.TimeS >= fromS && beat.TimeS < untilS && beat.TrustedPatMs is not null
        );
        int asking = trusted.Count(beat => (beat.Flags & Asking) != 0);
        return 2 * asking > trusted.Count;
    }
}
