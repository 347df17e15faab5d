using Radialis.Core;

namespace Radialis.Analysis.Rhythm;

/// <summary>The unit in which the rhythm is judged.</summary>
/// <param name="Span">On the beats' clock.</param>
/// <param name="Verdict">What its score means.</param>
/// <param name="Score">The model's, or null if it had too few sound beats.</param>
/// <param name="HeartRate">Beats a minute, or null likewise.</param>
/// <param name="IsByPulse">Whether it was read without an ECG.</param>
internal readonly record struct HalfMinute(
    TimeRange Span,
    RhythmVerdict Verdict,
    double? Score,
    double? HeartRate,
    bool IsByPulse
)
{
    public const double LengthS = 30;

    public double MiddleS => (Span.FromS + Span.UntilS) / 2;

    public bool IsIrregular => Verdict == RhythmVerdict.Irregular;

    public bool IsReadable => Verdict != RhythmVerdict.Unreadable;

    /// <summary>Cuts a log at each 30 s of its clock. A half minute with no beats is left out.</summary>
    /// <param name="beats">In the order they were logged. One that was logged late stays with its neighbours.</param>
    public static IEnumerable<(TimeRange Span, Tachogram? Tachogram)> Cut(IEnumerable<RhythmBeat> beats)
    {
        List<RhythmBeat> open = [];
        var span = new TimeRange(double.MinValue, double.MinValue);
        foreach (RhythmBeat beat in beats)
        {
            if (beat.TimeS >= span.UntilS)
            {
                if (open.Count > 0)
                {
                    yield return (span, Tachogram.Of(open, LengthS));
                }

                double fromS = Math.Floor(beat.TimeS / LengthS) * LengthS;
                span = new TimeRange(fromS, fromS + LengthS);
                open.Clear();
            }

            open.Add(beat);
        }

        if (open.Count > 0)
        {
            yield return (span, Tachogram.Of(open, LengthS));
        }
    }

    /// <summary>Cuts a whole recording into equal parts, as near to 30 s as leaves nothing over.</summary>
    public static IEnumerable<(TimeRange Span, Tachogram? Tachogram)> Cut(
        IEnumerable<RhythmBeat> beats,
        TimeRange whole
    )
    {
        int parts = Math.Max(1, (int)Math.Round(whole.Seconds / LengthS));
        double partS = whole.Seconds / parts;
        int PartOf(RhythmBeat beat) => Math.Clamp((int)((beat.TimeS - whole.FromS) / partS), 0, parts - 1);

        ILookup<int, RhythmBeat> beatsByPart = beats.ToLookup(PartOf);
        for (int part = 0; part < parts; part++)
        {
            double fromS = whole.FromS + (part * partS);
            yield return (new TimeRange(fromS, fromS + partS), Tachogram.Of([.. beatsByPart[part]], partS));
        }
    }
}
