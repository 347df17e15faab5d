using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Transit;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>Transit time between two sites, and how well it follows pressure.</summary>
internal static class TransitStudy
{
    private const double NeededHz = 500;

    public static Study Study { get; } =
        new(
            "transit",
            "Transit time",
            "Time each beat from chest to neck accelerometers, or between any two pulse channels.",
            "run_*.lvm --map chest=1,neck=2 --reference line.hea",
            [
                new(
                    "sensors",
                    "",
                    "What the channels are. By default accelerometer for chest and neck, and pulse for ABP and PPG.",
                    ["accelerometer", "pulse"]
                ),
                new("low-hz", "HZ", "The band's lower edge. By default 15, and 0.8 for pulses."),
                new("high-hz", "HZ", "Its upper edge. By default 35, and 15 for pulses."),
                new("smooth", "BEATS", "The Savitzky-Golay window. By default, 51."),
                new(
                    "reference",
                    "FILE",
                    "A separate recording of arterial pressure. By default, this recording's own."
                ),
            ],
            Run
        );

    private static StudyResult Run(StudyRequest request)
    {
        using Recording recording = request.Open(request.Files);
        (Channel near, Channel far, SensorKind usual) = (
            recording[ChannelRole.Chest],
            recording[ChannelRole.Neck],
            recording[ChannelRole.Abp],
            recording[ChannelRole.Ppg]
        ) switch
        {
            ({ } chest, { } neck, _, _) => (chest, neck, SensorKind.Accelerometer),
            (_, _, { } abp, { } ppg) => (abp, ppg, SensorKind.Pulse),
            _ => throw new ExplainedException(
                $"{recording.Name} has neither chest and neck, nor ABP and PPG. It has: {string.Join(", ", recording.AllNames)}. Name the nearer and the further site, as in --map chest=1,neck=2."
            ),
        };
        SensorKind kind = request.Choice<SensorKind>("sensors") ?? usual;
        int window = (int)(request.Number("smooth", 1, 501) ?? 51);
        MatchedBeats Detect(Channel channel) =>
            TransitTimes.Detect(
                channel.Load(NeededHz, request.FromS, request.ToS),
                kind,
                request.Number("low-hz", 0.1, 100),
                request.Number("high-hz", 1, 200)
            );
        TransitTimes times = TransitTimes.Match(Detect(near), Detect(far), kind);
        string? failure = times.HeartRatesAgree
            ? null
            : $"The two channels do not show one heartbeat: '{near.Name}' has {times.Near.TimesS.Length} beats, '{far.Name}' has {times.Far.TimesS.Length}, and {times.Beats.Count} pair. Check which is nearer the heart, and --sensors.";
        IReadOnlyList<TransitBeat> beats = failure is null ? times.Beats : [];
        double[] smoothMs = Filters.SavitzkyGolay([.. beats.Select(beat => beat.TransitMs)], window);
        (ReferencedBeat[] referenced, Alignment? alignment) = failure is null
            ? Reference(request, recording, times)
            : ([], null);
        TransitFit[] fits = [.. TransitFit.All(referenced, window)];
        if (failure is null && fits.Length == 0)
        {
            request.Notes.Add(
                "No model was fitted: that needs 50 beats with an arterial pressure. Give one with --reference."
            );
        }

        var figures = new
        {
            TransitMs = beats.Select(beat => beat.TransitMs).Median(),
            times.HeartRateCorrelation,
            times.HeartRatesAgree,
            Alignment = alignment,
            Fits = fits,
            Beats = beats.Zip(smoothMs, (beat, ms) => new
                {
                    beat.TimeS,
                    beat.TransitMs,
                    SmoothedMs = ms,
                }),
        };
        List<string> lines = failure is not null
            ? []
            :
            [
                $"{beats.Count} of {times.Near.TimesS.Length} beats pair, taking {figures.TransitMs:F1} ms at the median. The channels' heart rates correlate at {times.HeartRateCorrelation:F2}.",
            ];
        lines.AddRange(
            alignment is null
                ? []
                :
                [
                    $"The reference's clock reads {alignment.OffsetS:F2} s later, by heart rates that correlate at {alignment.Correlation:F2}.",
                ]
        );
        lines.AddRange(
            usual == SensorKind.Pulse && failure is null
                ? ["A bedside monitor's delay of the PPG is part of this time, so only its changes mean anything."]
                : []
        );
        lines.AddRange(
            fits.Any(fit => fit.SlopeMmHgPerMs > 0)
                ?
                [
                    "A slope above 0 is the wrong sign: pressure should fall as the pulse takes longer. Do not use that fit.",
                ]
                : []
        );
        return new StudyResult(
            figures,
            lines,
            fits.Length == 0 ? [] : [FitTable(fits)],
            [.. Plots(times, smoothMs, fits.Length == 0 ? [] : TransitFit.Smooth(referenced, window))],
            failure
        );
    }

    private static (ReferencedBeat[], Alignment?) Reference(
        StudyRequest request,
        Recording recording,
        TransitTimes times
    )
    {
        using Recording? other = request.Text("reference") is { } name
            ? request.Open([request.Locate(name)], new ReadOptions())
            : null;
        Signal? line = other is null
            ? recording[ChannelRole.Abp]?.Load(125, request.FromS, request.ToS)
            : other[ChannelRole.Abp]?.Load(125)
                ?? throw new ExplainedException($"{other.Name} has no arterial pressure. Head its column abp.");
        List<ArterialBeat> beats = line is null ? [] : ArterialBeats.Find(line.Values, line.RateHz, line.StartS);
        Alignment? alignment = other is null
            ? null
            : Alignment.Find(times.Near.TimesS, [.. beats.Select(beat => beat.TimeS)])
                ?? throw new ExplainedException(
                    $"The heart rate in {other.Name} matches this recording's at no shift. Check that they overlap by some minutes."
                );

        // On one clock, the peak of pressure comes a little after the beat's mark.
        return (TransitFit.Match(times.Beats, beats, alignment?.OffsetS ?? 0.1), alignment);
    }

    private static Table FitTable(TransitFit[] fits) =>
        new(
            "SBP from transit time, in mmHg: on the beats it was fitted to, and on the second half after fitting to the first",
            ["Model", "Series", "Slope a ms", "Fit r", "Fit MAE", "Unseen r", "Unseen MAE", "Holding"],
            [
                .. fits.Select(fit =>
                    (string[])
                        [
                            EnumText.Spell(fit.Model),
                            fit.Smoothed ? "smoothed" : "raw",
                            Table.Figure(fit.SlopeMmHgPerMs, 2),
                            Table.Figure(fit.FitCorrelation, 2),
                            Table.Figure(fit.FitMae, 1),
                            Table.Figure(fit.UnseenCorrelation, 2),
                            Table.Figure(fit.UnseenMae, 1),
                            Table.Figure(fit.HoldMae, 1),
                        ]
                ),
            ]
        );

    private static IEnumerable<Plot> Plots(TransitTimes times, double[] smoothMs, ReferencedBeat[] referenced)
    {
        Trace Template(string name, Signal template, TraceStyle style)
        {
            double size = template.Values.Select(Math.Abs).DefaultIfEmpty(1).Max();
            return Trace.Of(name, template.Map((value, _) => value / size), style, 1000);
        }

        Trace Rate(string name, double[] timesS) =>
            Trace.Of(
                name,
                timesS.Zip(timesS.Skip(1)).Where(pair => pair.Second - pair.First < 2),
                pair => pair.Second,
                pair => 60 / (pair.Second - pair.First)
            );
        yield return new Plot(
            "Transit time",
            "s",
            "ms",
            Trace.Of("smoothed", times.Beats.Zip(smoothMs), one => one.First.TimeS, one => one.Second, TraceStyle.Line),
            Trace.Of("beats", times.Beats, beat => beat.TimeS, beat => beat.TransitMs)
        )
        {
            IsWide = true,
        };
        yield return new Plot(
            "Templates",
            "ms from the mark",
            "share of its size",
            Template("nearer", times.Near.Template, TraceStyle.Line),
            Template("further", times.Far.Template, TraceStyle.Dashed)
        );
        yield return new Plot(
            "Heart rate",
            "s",
            "beats a minute",
            Rate("nearer", times.Near.TimesS),
            Rate("further", times.Far.TimesS)
        );
        if (referenced.Length > 0)
        {
            double[] spanMs = MathNet.Numerics.Generate.LinearSpaced(
                40,
                referenced.Min(beat => beat.TransitMs),
                referenced.Max(beat => beat.TransitMs)
            );
            yield return new Plot(
                "Fits to the smoothed series",
                "transit time, ms",
                "SBP, mmHg",
                [
                    Trace.Of("beats", referenced, beat => beat.TransitMs, beat => beat.Sbp),
                    .. ((ModelKind[])[ModelKind.Linear, ModelKind.MoensKorteweg, ModelKind.Gesche]).Select(model =>
                        Trace.Of(
                            EnumText.Spell(model),
                            spanMs,
                            ms => ms,
                            TransitFit.Fitted(model, referenced),
                            TraceStyle.Dashed
                        )
                    ),
                ]
            );
        }
    }
}
