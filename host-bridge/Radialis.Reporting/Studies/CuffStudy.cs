using MathNet.Numerics.Statistics;
using Radialis.Analysis.Oscillometry;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>One cycle's figures. Errors are the fused reading less the reference.</summary>
internal sealed record CycleFigures(
    double StartS,
    double EndS,
    string Phase,
    double? Sbp,
    double? Dbp,
    double? Map,
    Verdict Quality,
    string Reason,
    IReadOnlyList<MethodEstimate> Methods,
    CycleReference? Reference,
    double? SbpError,
    double? DbpError
);

/// <summary>The last cycle that gave a reading, then all of them.</summary>
internal sealed record CuffFigures(
    double? Sbp,
    double? Dbp,
    double? Map,
    Verdict Quality,
    string Reason,
    Ratios? PersonalRatios,
    IReadOnlyList<CycleFigures> Cycles
);

/// <summary>Blood pressure from the pulses in a cuff.</summary>
internal static class CuffStudy
{
    private const double NeededHz = 125;

    public static Study Study { get; } =
        new(
            "cuff",
            "Cuff trace",
            "Read blood pressure from a trace of a cuff's pressure, with PPG, ECG and an arterial line if it has them.",
            "trace.csv --out cuff.html",
            [
                new(
                    "sbp-ratio",
                    "SHARE",
                    "The share of the tallest pulse that marks SBP. By default 0.59, and 0.70 on inflation."
                ),
                new("dbp-ratio", "SHARE", "The same for DBP. By default 0.76, and 0.55 on inflation."),
                new(
                    "reference",
                    "SBP/DBP",
                    "True readings, one for each cycle and parted by spaces, from which personal ratios are worked out."
                ),
            ],
            Run
        );

    private static StudyResult Run(StudyRequest request)
    {
        using Recording recording = request.OpenAs(ChannelRole.Cuff, request.Files);
        Signal? Load(ChannelRole role) => recording[role]?.Load(NeededHz, request.FromS, request.ToS);
        Signal cuff = Load(ChannelRole.Cuff)
            ?? throw new ExplainedException(
                $"{recording.Name} has no cuff_mmhg column. It has: {string.Join(", ", recording.AllNames)}. Name one, as in --map cuff=2."
            );
        double[]? rPeaksS =
            recording[ChannelRole.Ecg] is null || recording[ChannelRole.Ppg] is null
                ? null
                : request.FindRPeaks(recording);
        List<CuffCycle> cycles = CuffCycle.FindAll(
            new CuffTrace(
                cuff,
                Load(ChannelRole.Ppg),
                rPeaksS,
                Load(ChannelRole.Abp),
                request.Number("sbp-ratio", 0.2, 0.95),
                request.Number("dbp-ratio", 0.2, 0.95)
            )
        );
        if (
            request
                .Text("reference")
                ?.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(CuffReadingText.Parse)
                .ToArray() is
            { } typed
        )
        {
            cycles =
                typed.Length == cycles.Count
                    ?
                    [
                        .. cycles.Zip(typed, (cycle, reading) =>
                            cycle with
                            {
                                Reference = new CycleReference(reading.Sbp, reading.Dbp, null),
                            }
                        ),
                    ]
                    : throw new ExplainedException(
                        $"The trace has {cycles.Count} cycles, and --reference has {typed.Length} readings. Give one for each."
                    );
        }

        CuffCycle? last = cycles.FindLast(cycle => cycle.Verdict != Verdict.None) ?? cycles.LastOrDefault();
        var figures = new CuffFigures(
            last?.Sbp,
            last?.Dbp,
            last?.Map,
            last?.Verdict ?? Verdict.None,
            last?.Reason ?? "the cuff never rose by 60 mmHg; check the column and its unit",
            Personal(cycles),
            [.. cycles.Select(Figures)]
        );
        List<string> lines = figures.Sbp is null
            ? []
            :
            [
                $"{figures.Sbp:F0}/{figures.Dbp:F0} mmHg, MAP {figures.Map:F0}. Quality: {Word(figures.Quality)}{(figures.Reason.Length > 0 ? $", as {figures.Reason}" : "")}.",
            ];
        if (figures.PersonalRatios is { } personal)
        {
            lines.Add(
                $"The reference gives personal ratios for this person's later traces: --sbp-ratio {personal.Sbp:F2} --dbp-ratio {personal.Dbp:F2}."
            );
        }

        return new StudyResult(
            figures,
            lines,
            [.. Tables(figures)],
            Plots(cuff, cycles),
            figures.Sbp is null ? $"{recording.Name} gives no reading: {figures.Reason}." : null
        );
    }

    private static string Word(Verdict verdict) => $"{verdict}".ToLowerInvariant();

    private static CycleFigures Figures(CuffCycle cycle) =>
        new(
            cycle.StartS,
            cycle.EndS,
            cycle.Sweep.IsDeflation ? "deflation" : "inflation",
            cycle.Sbp,
            cycle.Dbp,
            cycle.Map,
            cycle.Verdict,
            cycle.Reason,
            cycle.Methods,
            cycle.Reference,
            cycle.Sbp - cycle.Reference?.Sbp,
            cycle.Dbp - cycle.Reference?.Dbp
        );

    private static Ratios? Personal(List<CuffCycle> cycles) =>
        cycles
            .Select(cycle =>
                cycle is { Verdict: not Verdict.None, Envelope: { } envelope, Reference: { IsStable: not false } truth }
                && truth.Dbp < envelope.TopMmHg
                && truth.Sbp > envelope.TopMmHg
                    ? envelope.SharesAt(truth.Sbp, truth.Dbp)
                    : null
            )
            .OfType<Ratios>()
            .Where(ratios => double.IsFinite(ratios.Sbp + ratios.Dbp))
            .ToArray()
            is [_, ..] seen
            ? new Ratios(
                Math.Clamp(seen.Select(ratios => ratios.Sbp).Median(), 0.2, 0.95),
                Math.Clamp(seen.Select(ratios => ratios.Dbp).Median(), 0.2, 0.95)
            )
            : null;

    private static IEnumerable<Table> Tables(CuffFigures figures)
    {
        foreach (
            (int index, CycleFigures cycle) in figures
                .Cycles.Index()
                .Where(one => one.Item.Sbp is not null || figures.Cycles.Count > 1)
        )
        {
            string[] Row(MethodEstimate one) =>
                [
                    one.Method,
                    .. new[]
                    {
                        one.Sbp,
                        one.Dbp,
                        one.Map,
                        one.Sbp - cycle.Reference?.Sbp,
                        one.Dbp - cycle.Reference?.Dbp,
                    }
                        .Take(cycle.Reference is null ? 3 : 5)
                        .Select(mmHg => Table.Figure(mmHg, 0)),
                ];
            string truth = cycle.Reference is { } known
                ? $"; reference {known.Sbp:F0}/{known.Dbp:F0}{known.IsStable switch { true => ", stable", false => ", unstable", _ => "" }}"
                : "";
            yield return new Table(
                $"Cycle {index + 1}, {cycle.StartS:F0} to {cycle.EndS:F0} s, {cycle.Phase}: {Word(cycle.Quality)}{(cycle.Reason.Length > 0 ? $" ({cycle.Reason})" : "")}{truth}",
                ["Method", "SBP", "DBP", "MAP", .. cycle.Reference is null ? [] : (string[])["SBP error", "DBP error"]],
                [.. cycle.Methods.Select(Row), Row(new MethodEstimate("fused", cycle.Sbp, cycle.Dbp, cycle.Map))]
            );
        }
    }

    private static Plot[] Plots(Signal cuff, List<CuffCycle> cycles) =>
        [
            new(
                "The cuff",
                "s",
                "mmHg",
                Trace.Of("cuff", cuff),
                Trace.Of(
                    "pulses",
                    cycles.SelectMany(cycle => cycle.Envelope?.Kept ?? []),
                    pulse => pulse.TimeS,
                    pulse => pulse.CuffMmHg
                )
            )
            {
                IsWide = true,
            },
            new("Envelope", "cuff pressure, mmHg", "pulse height, mmHg")
            {
                IsWide = true,
                Frames =
                [
                    .. cycles.SelectMany(
                        (cycle, i) =>
                            cycle.Envelope is { } envelope
                                ? [new Frame($"Cycle {i + 1}", EnvelopeTraces(cycle, envelope))]
                                : Array.Empty<Frame>()
                    ),
                ],
            },
        ];

    private static Trace[] EnvelopeTraces(CuffCycle cycle, Envelope envelope) =>
        [
            Trace.Of("envelope", envelope.Curve),
            Trace.Of("pulses", envelope.Kept, pulse => pulse.CuffMmHg, pulse => pulse.HeightMmHg),
            Trace.Of(
                "left out",
                cycle.Sweep.Pulses.Except(envelope.Kept),
                pulse => pulse.CuffMmHg,
                pulse => pulse.HeightMmHg
            ),
            Trace.Of(
                "reading",
                new[] { cycle.Dbp, cycle.Map, cycle.Sbp }.OfType<double>(),
                mmHg => mmHg,
                envelope.Curve.At
            ) with
            {
                Labels = ["DBP", "MAP", "SBP"],
            },
        ];
}
