using Radialis.Analysis.Pulse;
using Radialis.Analysis.Scoring;

namespace Radialis.Reporting.Studies;

/// <summary>
/// Calibrated pulses against their references. Each file counts as one subject, and the first three figures are means
/// over files.
/// </summary>
internal sealed record PulseAgreement(
    double Correlation,
    double RmseMmHg,
    double SpectrumCorrelation,
    ErrorStatistics Sbp,
    ErrorStatistics Dbp,
    ErrorStatistics Map
)
{
    // Above this, a plot shows only every so many beats.
    private const int MostDots = 3000;

    /// <returns>Null when no file was compared with a reference.</returns>
    public static PulseAgreement? Of(IEnumerable<PulseRun> runs)
    {
        WaveAgreement[] files = Compared(runs);
        if (files.Length == 0)
        {
            return null;
        }

        return new PulseAgreement(
            files.Average(file => file.Correlation),
            files.Average(file => file.RmseMmHg),
            files.Average(file => file.SpectrumCorrelation),
            new ErrorStatistics(files.Select(file => file.Sbp)),
            new ErrorStatistics(files.Select(file => file.Dbp)),
            new ErrorStatistics(files.Select(file => file.Map))
        );
    }

    public static Plot[] Plots(IReadOnlyList<PulseRun> runs)
    {
        WaveAgreement[] files = Compared(runs);
        if (files.Length == 0)
        {
            return [];
        }

        return [BlandAltman("SBP", files.Select(file => file.Sbp)), BlandAltman("DBP", files.Select(file => file.Dbp))];
    }

    public Table ToTable() =>
        new(
            $"Against the reference: correlation {Correlation:F2}, of spectra {SpectrumCorrelation:F2}, "
                + $"RMSE {RmseMmHg:F1} mmHg",
            ["mmHg", "Mean error", "SD", "Lower limit", "Upper limit", "MAE", "MAE holding the cuff"],
            [Row("SBP", Sbp), Row("DBP", Dbp), Row("MAP", Map)]
        );

    private static WaveAgreement[] Compared(IEnumerable<PulseRun> runs) =>
        [.. runs.Select(run => run.Agreement).OfType<WaveAgreement>()];

    private static Plot BlandAltman(string pressure, IEnumerable<Comparison[]> beatsByFile)
    {
        var errors = new ErrorStatistics(beatsByFile);
        int stride = (errors.Count / MostDots) + 1;
        IEnumerable<Comparison> shown = beatsByFile.SelectMany(beats => beats).Where((_, i) => i % stride == 0);
        Trace dots = Trace.Of("beats", shown, beat => (beat.EstimateOrHeld + beat.Reference) / 2, beat => beat.Error);
        return new Plot(
            $"{pressure}: Bland-Altman",
            "mean of the two, mmHg",
            "error, mmHg",
            dots,
            Trace.Level("mean", errors.MeanError, dots.X, TraceStyle.Line),
            Trace.Level("lower limit", errors.LowerLimit, dots.X, TraceStyle.Dashed),
            Trace.Level("upper limit", errors.UpperLimit, dots.X, TraceStyle.Dashed)
        );
    }

    private static string[] Row(string name, ErrorStatistics errors) =>
        [
            name,
            Table.Figure(errors.MeanError, 1),
            Table.Figure(errors.RepeatedMeasuresSd, 1),
            Table.Figure(errors.LowerLimit, 1),
            Table.Figure(errors.UpperLimit, 1),
            Table.Figure(errors.Mae, 1),
            Table.Figure(errors.HoldMae, 1),
        ];
}
