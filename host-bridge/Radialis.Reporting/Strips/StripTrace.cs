using Radialis.Analysis.Waves;
using Radialis.Store.Strips;

namespace Radialis.Reporting.Strips;

/// <summary>Consecutive samples of a strip that are all in one state.</summary>
internal readonly record struct SampleRun(SampleState State, int From, int Until)
{
    public int Count => Until - From;
}

/// <summary>A strip made ready to draw: without baseline wander and mains hum, and cut into runs.</summary>
internal sealed class StripTrace
{
    public const string Filter = "a 0.5 Hz zero-phase high-pass against wander, and notches at 50 and 60 Hz";

    private const double HighPassHz = 0.5;
    private const double NotchHalfWidthHz = 1;
    private const double FilterReachS = 4;

    // An open input that swings from rail to rail passes through the range, and that is no ECG.
    private const double ShortestContactS = 0.25;

    // The device is not told which mains it is near.
    private static readonly double[] MainsHz = [50, 60];

    public StripTrace(EcgStrip strip)
    {
        Signal raw = strip.Millivolts;
        Runs = RunsOf(WithoutBriefContacts(strip.States, raw.Samples(ShortestContactS)));

        // Each run is filtered alone, since the baseline may be anywhere after a gap.
        Millivolts = raw.Map((_, _) => double.NaN);
        foreach (SampleRun run in Runs.Where(run => run.State == SampleState.Measured))
        {
            Signal filtered = Filters.ByResponse(raw.Slice(run.From, run.Until), FilterReachS, Gain);
            filtered.Values.CopyTo(Millivolts.Values, run.From);
        }
    }

    public List<SampleRun> Runs { get; }

    /// <summary>Timed from the press, and NaN where there is no ECG.</summary>
    public Signal Millivolts { get; }

    public double SecondsIn(SampleState state) =>
        Runs.Where(run => run.State == state).Sum(run => run.Count) / Millivolts.RateHz;

    // A second-order Butterworth high-pass and first-order notches, each run forwards and backwards.
    private static double Gain(double hz)
    {
        double gain = 1 / (1 + Math.Pow(HighPassHz / hz, 4));
        foreach (double mainsHz in MainsHz)
        {
            gain /= 1 + Math.Pow(NotchHalfWidthHz / (hz - mainsHz), 2);
        }

        return gain;
    }

    private static SampleState[] WithoutBriefContacts(SampleState[] states, int fewestSamples)
    {
        bool IsOff(int place) => states.ElementAtOrDefault(place) == SampleState.ElectrodeOff;

        SampleState[] settled = [.. states];
        foreach (SampleRun run in RunsOf(states).Where(run => run.State == SampleState.Measured))
        {
            if (run.Count < fewestSamples && (IsOff(run.From - 1) || IsOff(run.Until)))
            {
                Array.Fill(settled, SampleState.ElectrodeOff, run.From, run.Count);
            }
        }

        return settled;
    }

    private static List<SampleRun> RunsOf(SampleState[] states)
    {
        List<SampleRun> runs = [];
        int from = 0;
        for (int until = 1; until <= states.Length; until++)
        {
            if (until == states.Length || states[until] != states[from])
            {
                runs.Add(new SampleRun(states[from], from, until));
                from = until;
            }
        }

        return runs;
    }
}
