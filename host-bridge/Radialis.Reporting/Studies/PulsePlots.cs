using Radialis.Analysis.Pulse;
using Radialis.Analysis.Waves;

namespace Radialis.Reporting.Studies;

/// <summary>Each step of one file's pulse analysis.</summary>
internal static class PulsePlots
{
    private const double ShownS = 20;
    private const int MostBeats = 300;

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
        Signal Start(Signal signal) => signal.Between(run.Raw.StartS, run.Raw.StartS + ShownS);
        PulseShape shape = run.Shape;
        Signal level = Start(shape.Level);
        yield return new Plot("As recorded, up to 20 s", "s", run.Channel, Trace.Of("recorded", Start(run.Raw)))
        {
            IsWide = true,
        };
        yield return new Plot(
            "Cleaned",
            "s",
            run.Channel,
            Trace.Of("cleaned", level),
            Trace.Of(
                "onsets",
                shape.OnsetIndices.Where(i => i < level.Length),
                i => level.TimeS(i),
                i => level.Values[i]
            )
        )
        {
            IsWide = true,
        };
        if (shape.Mean is not { } mean || shape.Points is not { } points)
        {
            yield break;
        }

        yield return new Plot("Mean pulse", "ms from the onset", "share of its height", Marked(mean, points));
        yield return new Plot("Single beats", "ms from the onset", "share of its height")
        {
            Frames =
            [
                .. shape
                    .Beats.Take(MostBeats)
                    .Select(
                        (beat, i) =>
                            new Frame(
                                $"Beat {i + 1}, at {beat.Shape.StartS:F2} s{(beat.InMean ? "" : ", left out of the mean")}",
                                Marked(beat.Shape, beat.Points)
                            )
                    ),
            ],
        };
        Signal spectrum = Filters.Spectrum(shape.Level).Between(0, 12);
        double tallest = spectrum.Values.Max();
        yield return new Plot(
            "Spectrum",
            "Hz",
            "share of the tallest",
            Trace.Of("spectrum", spectrum.Map((size, _) => size / tallest))
        );
        if (run.Pressure is { } pressure)
        {
            Trace[] reference = run.Reference is { } line
                ?
                [
                    Trace.Of(
                        "reference",
                        Start(line with { StartS = line.StartS - (run.Agreement?.LagS ?? 0) }),
                        TraceStyle.Dashed
                    ),
                ]
                : [];
            yield return new Plot(
                "Calibrated",
                "s",
                "mmHg",
                [Trace.Of("calibrated", Start(pressure.MmHg)), .. reference]
            )
            {
                IsWide = true,
            };
        }
    }

    public static Trace[] Marked(Signal pulse, PulsePoints points)
    {
        (string Name, PulsePoint? Point)[] present = [.. Named(points).Where(one => one.Point is not null)];
        return
        [
            Trace.Of("pulse", pulse with { StartS = 0 }, xScale: 1000),
            Trace.Of(
                "points",
                present.Select(one => one.Point).OfType<PulsePoint>(),
                point => point.TimeMs,
                point => point.Height
            ) with
            {
                Labels = [.. present.Select(one => one.Name)],
            },
        ];
    }
}
