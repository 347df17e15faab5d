using Radialis.Analysis.Pulse;
using Radialis.Analysis.Waves;

namespace Radialis.Reporting.Studies;

/// <summary>Each step of one file's pulse analysis.</summary>
internal static class PulsePlots
{
    private const double ShownS = 20;
    private const int MostBeats = 300;
    private const double HighestShownHz = 12;

    public static (string Name, PulsePoint? Point)[] Named(PulsePoints points) =>
        [
            ("percussion", points.Percussion),
            ("reflected start", points.ReflectedStart),
            ("reflected", points.Reflected),
            ("notch", points.Notch),
            ("dicrotic", points.Dicrotic),
        ];

    public static IEnumerable<Plot> Of(PulseRun run)
    {
        yield return AsRecorded(run);
        yield return Cleaned(run);
        if (run.Shape.Mean is not { } mean || run.Shape.Points is not { } points)
        {
            yield break;
        }

        yield return OfPulses("Mean pulse") with
        {
            Traces = Marked(mean, points),
        };
        yield return SingleBeats(run.Shape);
        yield return Spectrum(run.Shape);
        if (run.Pressure is { } pressure)
        {
            yield return Calibrated(run, pressure);
        }
    }

    /// <summary>An empty plot with the axes that <see cref="Marked"/> pulses need.</summary>
    public static Plot OfPulses(string title) => new(title, "ms from the onset", "share of its height");

    /// <summary>A pulse, and those of its points that it has.</summary>
    public static Trace[] Marked(Signal pulse, PulsePoints points)
    {
        List<string> names = [];
        List<PulsePoint> present = [];
        foreach ((string name, PulsePoint? point) in Named(points))
        {
            if (point is not null)
            {
                names.Add(name);
                present.Add(point);
            }
        }

        Trace line = Trace.Of("pulse", pulse with { StartS = 0 }, xScale: 1000);
        Trace dots = Trace.Of("points", present, point => point.TimeMs, point => point.Height);
        return [line, dots with { Labels = [.. names] }];
    }

    private static Signal Opening(Signal signal, PulseRun run) =>
        signal.Between(run.Raw.StartS, run.Raw.StartS + ShownS);

    private static Plot AsRecorded(PulseRun run)
    {
        Trace recorded = Trace.Of("recorded", Opening(run.Raw, run));
        return new Plot($"As recorded, up to {ShownS} s", "s", run.Channel, recorded) { IsWide = true };
    }

    private static Plot Cleaned(PulseRun run)
    {
        Signal level = Opening(run.Shape.Cleaned, run);
        IEnumerable<int> shownOnsets = run.Shape.OnsetIndices.Where(i => i < level.Length);
        Trace onsets = Trace.Of("onsets", shownOnsets, i => level.TimeS(i), i => level.Values[i]);
        return new Plot("Cleaned", "s", run.Channel, Trace.Of("cleaned", level), onsets) { IsWide = true };
    }

    private static Plot SingleBeats(PulseShape shape)
    {
        List<Frame> frames = [];
        foreach (SingleBeat beat in shape.Beats.Take(MostBeats))
        {
            string remark = beat.InMean ? "" : ", left out of the mean";
            string name = $"Beat {frames.Count + 1}, at {beat.Shape.StartS:F2} s{remark}";
            frames.Add(new Frame(name, Marked(beat.Shape, beat.Points)));
        }

        return OfPulses("Single beats") with
        {
            Frames = frames,
        };
    }

    private static Plot Spectrum(PulseShape shape)
    {
        Signal spectrum = Filters.Spectrum(shape.Cleaned).Between(0, HighestShownHz);
        double tallest = spectrum.Values.Max();
        Trace shares = Trace.Of("spectrum", spectrum.Map((size, _) => size / tallest));
        return new Plot("Spectrum", "Hz", "share of the tallest", shares);
    }

    private static Plot Calibrated(PulseRun run, PulsePressure pressure)
    {
        List<Trace> traces = [Trace.Of("calibrated", Opening(pressure.MmHg, run))];
        if (run.Reference is { } reference)
        {
            Signal aligned = reference with { StartS = reference.StartS - (run.Agreement?.LagS ?? 0) };
            traces.Add(Trace.Of("reference", Opening(aligned, run), TraceStyle.Dashed));
        }

        return new Plot("Calibrated", "s", "mmHg", [.. traces]) { IsWide = true };
    }
}
