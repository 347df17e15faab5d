using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Validation.Scoring;

/// <summary>How the known pressures are given out, and what is then scored.</summary>
internal enum Regimen
{
    OneReading,
    EveryTenMinutes,
    OnRequest,
    ThesisWholeFile,
    ThesisStreaming,
    ThesisAveraged,

    /// <summary>A wearer's own readings, each predicted before it is used.</summary>
    OwnReadings,
}

/// <summary>One subject under one regimen and model.</summary>
internal sealed record Trial(
    string Subject,
    Regimen Regimen,
    ModelKind Model,
    int Readings,
    IReadOnlyList<TrackingWindow> Windows
);

/// <summary>The regimens in which a perfect cuff reads some of the 30 s windows, and the rest are scored.</summary>
internal static class CuffProtocols
{
    private const double TenMinutesS = 600;

    public static IEnumerable<Trial> Run(Patient patient, ModelKind kind)
    {
        var fitter = new ModelFitter(kind, patient.Prior);
        CuffReading[] possible =
        [
            .. patient.Windows.Select(window => window.Rounded()).Where(reading => reading.Impossibility is null),
        ];
        if (possible.Length == 0)
        {
            return [];
        }

        return
        [
            Score(Regimen.OneReading, [possible[0]]),
            Score(
                Regimen.EveryTenMinutes,
                [.. possible.DistinctBy(reading => (int)((reading.TimeS - possible[0].TimeS) / TenMinutesS))]
            ),
            Score(Regimen.OnRequest, Requested(patient, fitter, possible)),
        ];

        Trial Score(Regimen regimen, List<CuffReading> readings) =>
            new(
                patient.Name,
                regimen,
                kind,
                readings.Count,
                Tracking.Compare(
                    patient.Windows,
                    readings,
                    kind == ModelKind.Radialis ? patient.Replay(readings, fitter) : Estimate(patient, fitter, readings)
                )
            );
    }

    public static List<Beat> Estimate(Patient patient, ModelFitter fitter, IEnumerable<CuffReading> readings)
    {
        CalibrationPoint[] points = [.. readings.Select(patient.Point).OfType<CalibrationPoint>()];
        return patient.Reestimate(points.Select((_, i) => fitter.Fit(points[..(i + 1)])));
    }

    /// <summary>When most of a window's beats ask for a reading, the cuff reads the window after it.</summary>
    private static List<CuffReading> Requested(Patient patient, ModelFitter fitter, CuffReading[] possible)
    {
        List<CuffReading> readings = [possible[0]];
        List<Beat> beats = Estimate(patient, fitter, readings);
        for (int i = 1; i + 1 < possible.Length; i++)
        {
            Beat[] inside =
            [
                .. beats.Where(beat =>
                    beat.TimeS >= possible[i].TimeS - CuffReading.WindowS
                    && beat.TimeS < possible[i].TimeS
                    && beat.TrustedPatMs is not null
                ),
            ];
            if (
                2 * inside.Count(beat => (beat.Flags & (BeatFlags.NeedsCuff | BeatFlags.Uncalibrated)) != 0)
                > inside.Length
            )
            {
                readings.Add(possible[++i]);
                beats = Estimate(patient, fitter, readings);
            }
        }

        return readings;
    }
}
