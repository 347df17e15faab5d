using Radialis.Analysis.Pulse;
using Radialis.Analysis.Scoring;

namespace Radialis.Reporting.Studies;

/// <summary>Calibrated pulses against their references. Each file counts as one subject, and the first three figures are means over files.</summary>
internal sealed record PulseAgreement(
    double Correlation,
    double RmseMmHg,
    double SpectrumCorrelation,
    ErrorStatistics Sbp,
    ErrorStatistics Dbp,
    ErrorStatistics Map
)
{
    public static PulseAgreement? Of(IEnumerable<PulseRun> runs) =>
        Compared(runs) is [_, ..] all
            ? new PulseAgreement(
                all.Average(one => one.Correlation),
                all.Average(one => one.RmseMmHg),
                all.Average(one => one.SpectrumCorrelation),
                new ErrorStatistics(all.Select(one => one.Sbp)),
                new ErrorStatistics(all.Select(one => one.Dbp)),
                new ErrorStatistics(all.Select(one => one.Map))
            )
            : null;

    public static IEnumerable<Plot> Plots(IReadOnlyList<PulseRun> runs)
    {
        (string Name, Func<WaveAgreement, Comparison[]> Beats)[] pressures =
        [
            ("SBP", one => one.Sbp),
            ("DBP", one => one.Dbp),
        ];
        foreach ((string name, Func<WaveAgreement, Comparison[]> beats) in Compared(runs).Length > 0 ? pressures : [])
        {
            var errors = new ErrorStatistics(Compared(runs).Select(beats));
            Trace dots = Trace.Of(
                "beats",
                Compared(runs).SelectMany(beats).Where((_, i) => i % ((errors.Count / 3000) + 1) == 0),
                beat => (beat.Given + beat.Reference) / 2,
                beat => beat.Error
            );
            yield return new Plot(
                $"{name}: Bland-Altman",
                "mean of the two, mmHg",
                "error, mmHg",
                dots,
                Trace.Level("mean", errors.MeanError, dots.X) with
                {
                    Style = TraceStyle.Line,
                },
                Trace.Level("lower limit", errors.LowerLimit, dots.X),
                Trace.Level("upper limit", errors.UpperLimit, dots.X)
            );
        }
    }

    public Table[] Tables() =>
        [
            new(
                $"Against the reference: correlation {Correlation:F2}, of spectra {SpectrumCorrelation:F2}, RMSE {RmseMmHg:F1} mmHg",
                ["mmHg", "Mean error", "SD", "Lower limit", "Upper limit", "MAE", "MAE holding the cuff"],
                [Row("SBP", Sbp), Row("DBP", Dbp), Row("MAP", Map)]
            ),
        ];

    private static WaveAgreement[] Compared(IEnumerable<PulseRun> runs) =>
        [.. runs.Select(run => run.Agreement).OfType<WaveAgreement>()];

    private static string[] Row(string name, ErrorStatistics errors) =>
        [
            name,
            .. new[]
            {
                errors.MeanError,
                errors.RepeatedMeasuresSd,
                errors.LowerLimit,
                errors.UpperLimit,
                errors.Mae,
                errors.HoldMae,
            }.Select(value => Table.Figure(value, 1)),
        ];
}
