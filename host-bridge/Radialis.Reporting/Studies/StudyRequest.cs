using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Reporting.Studies;

/// <summary>
/// Gives the times of the R peaks in a recording's ECG. The detector is the firmware's, which only the simulator can
/// run.
/// </summary>
internal delegate double[] RPeakFinder(Recording recording);

/// <summary>The files and settings of one run. A setting that is absent is null, and takes its default.</summary>
internal sealed record StudyRequest(
    IReadOnlyList<string> Files,
    ReadOptions ReadOptions,
    Func<string, string?> Text,
    RPeakFinder FindRPeaks
)
{
    private const double FurthestTimeS = 1e10;

    /// <summary>Turns the name of a further file into its path.</summary>
    public Func<string, string> Locate { get; init; } = name => name;

    public List<string> Notes { get; } = [];

    public List<string> PathsRead { get; } = [];

    private double FromS => Number("from-s", -FurthestTimeS, FurthestTimeS) ?? double.NegativeInfinity;

    private double ToS => Number("to-s", -FurthestTimeS, FurthestTimeS) ?? double.PositiveInfinity;

    public double? Number(string name, double low, double high)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        string withPoint = text.Replace(',', '.');
        bool isNumber = double.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (isNumber && value >= low && value <= high)
        {
            return value;
        }

        throw new UsageException($"--{name} takes a number from {low} to {high}, not '{text}'.");
    }

    public T? Choice<T>(string name)
        where T : struct, Enum
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        foreach (T choice in Enum.GetValues<T>())
        {
            if (ChannelNames.Key($"{choice}") == ChannelNames.Key(text))
            {
                return choice;
            }
        }

        throw new UsageException($"--{name} does not take '{text}'.");
    }

    public CuffReading? Pressure(string name) => Text(name) is { } text ? CuffReadingText.Parse(text) : null;

    /// <summary>Loads the part of a channel from --from-s to --to-s.</summary>
    [return: NotNullIfNotNull(nameof(channel))]
    public Signal? Load(Channel? channel, double neededHz) => channel?.Load(neededHz, FromS, ToS);

    public Recording Open(IReadOnlyList<string> paths, ReadOptions? options = null)
    {
        Recording recording = Recording.Open(paths, options ?? ReadOptions);
        PathsRead.AddRange(recording.Paths);
        Notes.AddRange(recording.Notes.Select(note => $"{recording.Name}: {note}"));
        return recording;
    }

    /// <summary>Opens a file that a setting names. The options for reading the main files do not apply to it.</summary>
    public Recording OpenFurther(string name) => Open([Locate(name)], new ReadOptions());

    /// <summary>A file with just one channel needs no --map: that channel takes the role.</summary>
    public Recording OpenAs(ChannelRole role, IReadOnlyList<string> paths)
    {
        if (LoneUnassignedChannel(paths) is not { } index)
        {
            return Open(paths);
        }

        var map = new Dictionary<ChannelRole, string> { [role] = $"{index + 1}" };
        return Open(paths, ReadOptions with { Map = map });
    }

    private int? LoneUnassignedChannel(IReadOnlyList<string> paths)
    {
        Source source = Source.Find(paths, ReadOptions);
        if (ReadOptions.AssignRoles(source.Names, paths[0]).Count > 0)
        {
            return null;
        }

        IReadOnlyList<int> signals = source.Signals ?? [.. Enumerable.Range(0, source.Names.Count)];
        return signals.Count == 1 ? signals[0] : null;
    }
}
