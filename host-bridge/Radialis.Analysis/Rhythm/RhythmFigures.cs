namespace Radialis.Analysis.Rhythm;

/// <summary>An <see cref="Episode"/> as <c>report --json</c> prints it.</summary>
internal sealed record EpisodeFigures(
    string? From,
    string? Until,
    double IrregularMinutes,
    double? HeartRate,
    bool ByPulse
);

/// <summary>A <see cref="RhythmSummary"/> as <c>report --json</c> prints it.</summary>
internal sealed record RhythmFigures(
    RhythmVerdict Verdict,
    string? From,
    double ReadableMinutes,
    double UnreadableMinutes,
    double? IrregularPercent,
    double? EpisodePercent,
    List<EpisodeFigures> Episodes
)
{
    /// <param name="rhythm">Of a wearer's time.</param>
    /// <param name="date">Writes a time that is in seconds since 1970.</param>
    public static RhythmFigures Of(RhythmSummary rhythm, Func<double, string?> date)
    {
        EpisodeFigures Describe(Episode episode) =>
            new(
                date(episode.Span.FromS),
                date(episode.Span.UntilS),
                episode.IrregularS / 60,
                episode.HeartRate,
                episode.IsByPulse
            );

        return new RhythmFigures(
            rhythm.Verdict,
            date(rhythm.Range.FromS),
            rhythm.ReadableS / 60,
            rhythm.UnreadableS / 60,
            rhythm.IrregularPercent,
            rhythm.EpisodePercent,
            rhythm.Episodes.ConvertAll(Describe)
        );
    }
}
