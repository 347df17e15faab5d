using Radialis.Analysis.Scoring;
using Radialis.Analysis.Transit;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>The beats that have both a transit time and an arterial pressure.</summary>
/// <param name="Beats">Empty when there is no arterial line.</param>
/// <param name="Alignment">How a separate recording's clock was matched. Null when there is only one clock.</param>
internal sealed record TransitReference(ReferencedBeat[] Beats, Alignment? Alignment)
{
    private const double NeededHz = 125;

    // On one clock, the peak of pressure comes a little after the beat's mark.
    private const double PeakAfterMarkS = 0.1;

    public static TransitReference Find(StudyRequest request, Recording recording, TransitTimes times)
    {
        if (request.Text("reference") is { } name)
        {
            using Recording separate = request.OpenFurther(name);
            return FromSeparate(separate, times);
        }

        Signal? line = request.Load(recording[ChannelRole.Abp], NeededHz);
        List<ArterialBeat> beats = line is null ? [] : BeatsOf(line);
        return new TransitReference(TransitFit.Match(times.Beats, beats, PeakAfterMarkS), Alignment: null);
    }

    private static TransitReference FromSeparate(Recording separate, TransitTimes times)
    {
        Channel line = separate[ChannelRole.Abp]
            ?? throw new ExplainedException($"{separate.Name} has no arterial pressure. Head its column abp.");
        List<ArterialBeat> beats = BeatsOf(line.Load(NeededHz));
        Alignment? alignment = Alignment.Find(times.Near.TimesS, [.. beats.Select(beat => beat.TimeS)]);
        if (alignment is null)
        {
            throw new ExplainedException(
                $"The heart rate in {separate.Name} matches this recording's at no shift. "
                    + "Check that they overlap by some minutes."
            );
        }

        return new TransitReference(TransitFit.Match(times.Beats, beats, alignment.OffsetS), alignment);
    }

    private static List<ArterialBeat> BeatsOf(Signal line) => ArterialBeats.Find(line.Values, line.RateHz, line.StartS);
}
