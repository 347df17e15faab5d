using Radialis.Recordings;
using Radialis.Reporting.Studies;

namespace Radialis.Dashboard.Bench;

/// <summary>A study, with the fields of its form.</summary>
internal sealed record StudyModel(Study Study)
{
    private static readonly Setting[] FileSettings =
    [
        new("map", "ROLE=CHANNEL", "Which channel is which, by name or number from 1."),
        new("rate", "HZ", "The sample rate of a file with no time column."),
        new("time-unit", "", "The unit of its time column.", ReadOptionsText.TimeUnits),
        new("ppg-polarity", "", "Which way the PPG's pulses point.", ReadOptionsText.Polarities),
    ];

    /// <summary>The study's own, and then those that say how to read a file.</summary>
    public IEnumerable<Setting> Settings => Study.Settings.Concat(FileSettings);
}
