namespace Radialis.Reporting.Studies;

/// <summary>Something the user can adjust: an option on the command line, and a field in the view.</summary>
internal sealed record Setting(string Name, string Hint, string Description, string[]? Choices = null);

/// <param name="Figures">What <c>--json</c> prints.</param>
/// <param name="Lines">The summary.</param>
/// <param name="Tables">The details.</param>
/// <param name="Plots">For the page.</param>
/// <param name="Failure">Why there is no result, though the plots may show it.</param>
internal sealed record StudyResult(
    object Figures,
    IReadOnlyList<string> Lines,
    IReadOnlyList<Table> Tables,
    IReadOnlyList<Plot> Plots,
    string? Failure = null
);

/// <summary>A bench analysis, which the command line and the dashboard both offer.</summary>
internal sealed record Study(
    string Name,
    string Title,
    string Description,
    string Example,
    Setting[] ParticularSettings,
    Func<StudyRequest, StudyResult> Run
)
{
    public static Study[] All => [PulseStudy.Study, CuffStudy.Study, TransitStudy.Study];

    /// <summary>Its particular settings, then those that every study has.</summary>
    public Setting[] Settings =>
        [
            .. ParticularSettings,
            new("from-s", "S", "Where to begin, on the recording's clock."),
            new("to-s", "S", "Where to end."),
        ];
}
