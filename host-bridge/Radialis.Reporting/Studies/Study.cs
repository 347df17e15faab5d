using System.Globalization;
using Radialis.Core;
using Radialis.Recordings;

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
    Setting[] OwnSettings,
    Func<StudyRequest, StudyResult> Run
)
{
    public static Study[] All => [PulseStudy.Study, CuffStudy.Study, TransitStudy.Study];

    public Setting[] Settings =>
        [
            .. OwnSettings,
            new("from-s", "S", "Where to begin, on the recording's clock."),
            new("to-s", "S", "Where to end."),
        ];
}

/// <summary>Gives the times of the R peaks in a recording's ECG. The detector is the firmware's, which only the simulator can run.</summary>
internal delegate double[] RPeakFinder(Recording recording);

/// <summary>The files and settings of one run. A setting that is absent takes its default.</summary>
internal sealed record StudyRequest(
    IReadOnlyList<string> Files,
    ReadOptions ReadOptions,
    Func<string, string?> Text,
    RPeakFinder FindRPeaks
)
{
    /// <summary>Turns the name of a further file into its path.</summary>
    public Func<string, string> Locate { get; init; } = name => name;

    public List<string> Notes { get; } = [];

    public List<string> PathsRead { get; } = [];

    public double FromS => Number("from-s", -1e10, 1e10) ?? double.NegativeInfinity;

    public double ToS => Number("to-s", -1e10, 1e10) ?? double.PositiveInfinity;

    public double? Number(string name, double low, double high) =>
        Text(name) is not { } text ? null
        : double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= low
        && value <= high
            ? value
        : throw new UsageException($"--{name} takes a number from {low} to {high}, not '{text}'.");

    public T? Choice<T>(string name)
        where T : struct, Enum =>
        Text(name) is not { } text
            ? null
            : Enum.GetValues<T>()
                .Cast<T?>()
                .FirstOrDefault(value => ChannelNames.Key($"{value}") == ChannelNames.Key(text))
                ?? throw new UsageException($"--{name} does not take '{text}'.");

    public CuffReading? Pressure(string name) => Text(name) is { } text ? CuffReadingText.Parse(text) : null;

    public Recording Open(IReadOnlyList<string> paths, ReadOptions? options = null)
    {
        Recording recording = Recording.Open(paths, options ?? ReadOptions);
        PathsRead.AddRange(recording.Paths);
        Notes.AddRange(recording.Notes.Select(note => $"{recording.Name}: {note}"));
        return recording;
    }

    /// <summary>A file with just one channel needs no --map.</summary>
    public Recording OpenAs(ChannelRole role, IReadOnlyList<string> paths) =>
        Source.Find(paths, ReadOptions) is var source
        && ReadOptions.Assign(source.Names, paths[0]).Count == 0
        && (source.Signals ?? [.. Enumerable.Range(0, source.Names.Count)]) is [int only]
            ? Open(paths, ReadOptions with { Map = new Dictionary<ChannelRole, string> { [role] = $"{only + 1}" } })
            : Open(paths);
}
