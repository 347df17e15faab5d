using Radialis.Analysis.Oscillometry;
using Radialis.Analysis.Waves;

namespace Radialis.Reporting.Studies;

/// <summary>A cuff's trace, and the envelope of each of its cycles.</summary>
internal static class CuffPlots
{
    public static Plot[] Of(Signal cuff, List<CuffCycle> cycles) => [WholeTrace(cuff, cycles), Envelopes(cycles)];

    private static Plot WholeTrace(Signal cuff, List<CuffCycle> cycles)
    {
        var kept = cycles.SelectMany(cycle => cycle.Envelope?.Kept ?? []);
        Trace pulses = Trace.Of("pulses", kept, pulse => pulse.TimeS, pulse => pulse.CuffMmHg);
        return new Plot("The cuff", "s", "mmHg", Trace.Of("cuff", cuff), pulses) { IsWide = true };
    }

    private static Plot Envelopes(List<CuffCycle> cycles)
    {
        List<Frame> frames = [];
        foreach ((int index, CuffCycle cycle) in cycles.Index())
        {
            if (cycle.Envelope is { } envelope)
            {
                frames.Add(new Frame($"Cycle {index + 1}", EnvelopeTraces(cycle, envelope)));
            }
        }

        return new Plot("Envelope", "cuff pressure, mmHg", "pulse height, mmHg") { IsWide = true, Frames = frames };
    }

    private static Trace[] EnvelopeTraces(CuffCycle cycle, Envelope envelope)
    {
        var leftOut = cycle.Sweep.Pulses.Except(envelope.Kept);
        double?[] readingMmHg = [cycle.Dbp, cycle.Map, cycle.Sbp];
        Trace reading = Trace.Of("reading", readingMmHg.OfType<double>(), mmHg => mmHg, envelope.Curve.At);
        return
        [
            Trace.Of("envelope", envelope.Curve),
            Trace.Of("pulses", envelope.Kept, pulse => pulse.CuffMmHg, pulse => pulse.HeightMmHg),
            Trace.Of("left out", leftOut, pulse => pulse.CuffMmHg, pulse => pulse.HeightMmHg),
            reading with
            {
                Labels = ["DBP", "MAP", "SBP"],
            },
        ];
    }
}
