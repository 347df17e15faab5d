using MathNet.Numerics.Statistics;
using Radialis.Analysis.Oscillometry;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>Blood pressure from the pulses in a cuff.</summary>
internal static class CuffStudy
{
    private const double NeededHz = 125;
    private const double LowestRatio = 0.2;
    private const double HighestRatio = 0.95;

    public static Study Study { get; } =
        new(
            "cuff",
            "Cuff trace",
            "Read blood pressure from a trace of a cuff's pressure, "
                + "with PPG, ECG and an arterial line if it has them.",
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
                    "True readings, one for each cycle and parted by spaces, "
                        + "from which personal ratios are worked out."
                ),
            ],
            Run
        );

    private static StudyResult Run(StudyRequest request)
    {
        using Recording recording = request.OpenAs(ChannelRole.Cuff, request.Files);
        Signal cuff = LoadCuff(request, recording);
        List<CuffCycle> cycles = CuffCycle.FindAll(LoadTrace(request, recording, cuff));
        if (request.Text("reference") is { } typed)
        {
            cycles = WithReferences(cycles, typed);
        }

        CuffFigures figures = Figures(cycles);
        return new StudyResult(
            figures,
            CuffText.Lines(figures),
            CuffText.Tables(figures),
            CuffPlots.Of(cuff, cycles),
            Failure: figures.Sbp is null ? $"{recording.Name} gives no reading: {figures.Reason}." : null
        );
    }

    private static Signal LoadCuff(StudyRequest request, Recording recording) =>
        request.Load(recording[ChannelRole.Cuff], NeededHz)
        ?? throw new ExplainedException(
            $"{recording.Name} has no cuff_mmhg column. It has: {string.Join(", ", recording.ChannelNamesInFile)}. "
                + "Name one, as in --map cuff=2."
        );

    private static CuffTrace LoadTrace(StudyRequest request, Recording recording, Signal cuff)
    {
        bool hasArrivalTimes = recording[ChannelRole.Ecg] is not null && recording[ChannelRole.Ppg] is not null;
        double[]? rPeaksS = hasArrivalTimes ? request.FindRPeaks(recording) : null;
        Signal? ppg = request.Load(recording[ChannelRole.Ppg], NeededHz);
        Signal? arterial = request.Load(recording[ChannelRole.Abp], NeededHz);
        double? sbpRatio = request.Number("sbp-ratio", LowestRatio, HighestRatio);
        double? dbpRatio = request.Number("dbp-ratio", LowestRatio, HighestRatio);
        return new CuffTrace(cuff, ppg, rPeaksS, arterial, sbpRatio, dbpRatio);
    }

    private static List<CuffCycle> WithReferences(List<CuffCycle> cycles, string typed)
    {
        string[] words = typed.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        CuffReading[] readings = [.. words.Select(CuffReadingText.Parse)];
        if (readings.Length != cycles.Count)
        {
            throw new ExplainedException(
                $"The trace has {cycles.Count} cycles, and --reference has {readings.Length} readings. "
                    + "Give one for each."
            );
        }

        return [.. cycles.Zip(readings, WithReference)];
    }

    private static CuffCycle WithReference(CuffCycle cycle, CuffReading reading) =>
        cycle with
        {
            Reference = new CycleReference(reading.Sbp, reading.Dbp, IsStable: null),
        };

    private static CuffFigures Figures(List<CuffCycle> cycles)
    {
        CuffCycle? last = cycles.FindLast(cycle => cycle.Verdict != Verdict.None) ?? cycles.LastOrDefault();
        return new CuffFigures(
            last?.Sbp,
            last?.Dbp,
            last?.Map,
            last?.Verdict ?? Verdict.None,
            last?.Reason ?? "the cuff never rose by 60 mmHg; check the column and its unit",
            PersonalRatios(cycles),
            [.. cycles.Select(CycleFigures.Of)]
        );
    }

    /// <summary>The medians of the ratios that would have given each cycle's reference.</summary>
    private static Ratios? PersonalRatios(List<CuffCycle> cycles)
    {
        Ratios[] ofCycles = [.. cycles.Select(RatiosAtReference).OfType<Ratios>()];
        if (ofCycles.Length == 0)
        {
            return null;
        }

        double sbp = ofCycles.Select(ratios => ratios.Sbp).Median();
        double dbp = ofCycles.Select(ratios => ratios.Dbp).Median();
        return new Ratios(Math.Clamp(sbp, LowestRatio, HighestRatio), Math.Clamp(dbp, LowestRatio, HighestRatio));
    }

    /// <returns>Null unless the cycle gave a reading, and its reference straddles the envelope's top.</returns>
    private static Ratios? RatiosAtReference(CuffCycle cycle)
    {
        if (cycle.Verdict == Verdict.None || cycle.Envelope is not { } envelope || cycle.Reference is not { } reference)
        {
            return null;
        }

        bool straddlesTop = reference.Dbp < envelope.TopMmHg && reference.Sbp > envelope.TopMmHg;
        if (reference.IsStable == false || !straddlesTop)
        {
            return null;
        }

        Ratios ratios = envelope.SharesAt(reference.Sbp, reference.Dbp);
        return double.IsFinite(ratios.Sbp + ratios.Dbp) ? ratios : null;
    }
}
