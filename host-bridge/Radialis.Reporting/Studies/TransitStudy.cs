using MathNet.Numerics.Statistics;
using Radialis.Analysis.Transit;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>Transit time between two sites, and how well it follows pressure.</summary>
internal static class TransitStudy
{
    private const double NeededHz = 500;
    private const int UsualSmoothingBeats = 51;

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
                new("smooth", "BEATS", $"The Savitzky-Golay window. By default, {UsualSmoothingBeats}."),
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
        Sites sites = ChooseSites(recording);
        SensorKind kind = request.Choice<SensorKind>("sensors") ?? sites.UsualKind;
        int window = (int)(request.Number("smooth", low: 1, high: 501) ?? UsualSmoothingBeats);
        MatchedBeats nearBeats = Detect(request, sites.Near, kind);
        MatchedBeats farBeats = Detect(request, sites.Far, kind);
        TransitTimes times = TransitTimes.Match(nearBeats, farBeats, kind);
        if (!times.HeartRatesAgree)
        {
            return Failed(sites, times);
        }

        double[] smoothedMs = Filters.SavitzkyGolay([.. times.Beats.Select(beat => beat.TransitMs)], window);
        TransitReference reference = TransitReference.Find(request, recording, times);
        TransitFit[] fits = [.. TransitFit.All(reference.Beats, window)];
        List<Table> tables = [];
        List<Plot> plots = [.. TransitPlots.OfBeats(times, smoothedMs)];
        if (fits.Length == 0)
        {
            request.Notes.Add(
                "No model was fitted: that needs 50 beats with an arterial pressure. Give one with --reference."
            );
        }
        else
        {
            tables.Add(FitTable(fits));
            plots.Add(TransitPlots.OfFits(TransitFit.Smooth(reference.Beats, window)));
        }

        var figures = new TransitFigures(
            TransitMs: times.Beats.Select(beat => beat.TransitMs).Median(),
            times.HeartRateCorrelation,
            HeartRatesAgree: true,
            reference.Alignment,
            fits,
            times.Beats.Zip(smoothedMs, (beat, ms) => new BeatFigures(beat.TimeS, beat.TransitMs, SmoothedMs: ms))
        );
        return new StudyResult(figures, [.. Lines(figures, sites, times)], tables, plots);
    }

    private static Sites ChooseSites(Recording recording)
    {
        if (recording[ChannelRole.Chest] is { } chest && recording[ChannelRole.Neck] is { } neck)
        {
            return new Sites(chest, neck, SensorKind.Accelerometer);
        }

        if (recording[ChannelRole.Abp] is { } abp && recording[ChannelRole.Ppg] is { } ppg)
        {
            return new Sites(abp, ppg, SensorKind.Pulse);
        }

        throw new ExplainedException(
            $"{recording.Name} has neither chest and neck, nor ABP and PPG. "
                + $"It has: {string.Join(", ", recording.ChannelNamesInFile)}. "
                + "Name the nearer and the further site, as in --map chest=1,neck=2."
        );
    }

    private static MatchedBeats Detect(StudyRequest request, Channel channel, SensorKind kind)
    {
        Signal signal = request.Load(channel, NeededHz);
        double? lowHz = request.Number("low-hz", low: 0.1, high: 100);
        double? highHz = request.Number("high-hz", low: 1, high: 200);
        return TransitTimes.Detect(signal, kind, lowHz, highHz);
    }

    /// <summary>No transit time is given, but the plots still show what was found in each channel.</summary>
    private static StudyResult Failed(Sites sites, TransitTimes times)
    {
        var figures = new TransitFigures(
            TransitMs: double.NaN,
            times.HeartRateCorrelation,
            HeartRatesAgree: false,
            Alignment: null,
            Fits: [],
            Beats: []
        );
        string failure =
            "The two channels do not show one heartbeat: "
            + $"'{sites.Near.Name}' has {times.Near.TimesS.Length} beats, "
            + $"'{sites.Far.Name}' has {times.Far.TimesS.Length}, and {times.Beats.Count} pair. "
            + "Check which is nearer the heart, and --sensors.";
        return new StudyResult(figures, Lines: [], Tables: [], TransitPlots.OfBeats(times, smoothedMs: []), failure);
    }

    private static IEnumerable<string> Lines(TransitFigures figures, Sites sites, TransitTimes times)
    {
        yield return $"{times.Beats.Count} of {times.Near.TimesS.Length} beats pair, "
            + $"taking {figures.TransitMs:F1} ms at the median. "
            + $"The channels' heart rates correlate at {figures.HeartRateCorrelation:F2}.";
        if (figures.Alignment is { } alignment)
        {
            yield return $"The reference's clock reads {alignment.OffsetS:F2} s later, "
                + $"by heart rates that correlate at {alignment.Correlation:F2}.";
        }

        if (sites.UsualKind == SensorKind.Pulse)
        {
            yield return "A bedside monitor's delay of the PPG is part of this time, "
                + "so only its changes mean anything.";
        }

        if (figures.Fits.Any(fit => fit.SlopeMmHgPerMs > 0))
        {
            yield return "A slope above 0 is the wrong sign: pressure should fall as the pulse takes longer. "
                + "Do not use that fit.";
        }
    }

    private static Table FitTable(TransitFit[] fits) =>
        new(
            "SBP from transit time, in mmHg: on the beats it was fitted to, "
                + "and on the second half after fitting to the first",
            ["Model", "Series", "Slope a ms", "Fit r", "Fit MAE", "Unseen r", "Unseen MAE", "Holding"],
            [.. fits.Select(FitRow)]
        );

    private static string[] FitRow(TransitFit fit) =>
        [
            EnumText.Spell(fit.Model),
            fit.Smoothed ? "smoothed" : "raw",
            Table.Figure(fit.SlopeMmHgPerMs, 2),
            Table.Figure(fit.FitCorrelation, 2),
            Table.Figure(fit.FitMae, 1),
            Table.Figure(fit.UnseenCorrelation, 2),
            Table.Figure(fit.UnseenMae, 1),
            Table.Figure(fit.HoldMae, 1),
        ];

    /// <summary>The channels nearer to and further from the heart, and the sensors that their roles suggest.</summary>
    private sealed record Sites(Channel Near, Channel Far, SensorKind UsualKind);

    /// <summary>What <c>--json</c> prints. The transit time is the median of the beats'.</summary>
    private sealed record TransitFigures(
        double TransitMs,
        double HeartRateCorrelation,
        bool HeartRatesAgree,
        Alignment? Alignment,
        TransitFit[] Fits,
        IEnumerable<BeatFigures> Beats
    );

    private sealed record BeatFigures(double TimeS, double TransitMs, double SmoothedMs);
}
