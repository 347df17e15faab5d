using Radialis.Analysis.Rhythm;
using Radialis.Recordings;

namespace Radialis.Validation.Rhythm;

/// <summary>The shipped model on a group of long recordings, none of which it learned from.</summary>
internal sealed record OtherRhythms(string Title, Dictionary<string, RhythmSummary> ByRecord)
{
    // By their labels, 203 fibrillates or flutters nearly throughout, and 201 for a third of the time.
    private static readonly string[] MitdbFibrillating = ["201", "203"];

    // The others whose labels have bigeminy or trigeminy.
    private static readonly string[] MitdbEarlyBeats = ["106", "119", "124", "207", "208", "223"];

    // Those that the data's notes call irregular.
    private static readonly string[] BidmcIrregular = ["bidmc17", "bidmc26", "bidmc33", "bidmc41"];

    public double ReadablePercent => 100 * Sum(rhythm => rhythm.ReadableS) / Sum(rhythm => rhythm.Range.Seconds);

    /// <summary>Of the readable time.</summary>
    public double IrregularPercent => 100 * Sum(rhythm => rhythm.IrregularS) / Sum(rhythm => rhythm.ReadableS);

    public double Hours => Sum(rhythm => rhythm.Range.Seconds) / 3600;

    public string[] WithEpisodes => [.. ByRecord.Keys.Where(name => ByRecord[name].Episodes.Count > 0)];

    /// <param name="folderOf">Gives a data set's folder.</param>
    public static IEnumerable<OtherRhythms> All(Func<string, string> folderOf)
    {
        OtherRhythms Group(string title, string set, Func<string, bool> isWanted, bool byPulse = false) =>
            Read(byPulse ? $"{title}, pulse alone" : title, folderOf(set), isWanted, byPulse);

        yield return Group("cves", "cves", _ => true);
        string[] mitdbIrregular = [.. MitdbFibrillating, .. MitdbEarlyBeats];
        yield return Group("mitdb, the others", "mitdb", name => !mitdbIrregular.Contains(name));
        yield return Group("mitdb, bigeminy or trigeminy", "mitdb", MitdbEarlyBeats.Contains);
        foreach (string record in MitdbFibrillating)
        {
            yield return Group($"mitdb {record}", "mitdb", name => name == record);
        }

        yield return Group("nstdb", "nstdb", name => name.StartsWith("118", StringComparison.Ordinal));
        foreach (bool byPulse in new[] { false, true })
        {
            yield return Group("bidmc, the others", "bidmc", name => !BidmcIrregular.Contains(name), byPulse);
            yield return Group("bidmc, irregular", "bidmc", BidmcIrregular.Contains, byPulse);
            yield return Group("mimic4wdb", "mimic4wdb", _ => true, byPulse);
        }
    }

    private static OtherRhythms Read(string title, string folder, Func<string, bool> isWanted, bool byPulse)
    {
        ChannelRole[] roles = byPulse ? [ChannelRole.Ppg] : [ChannelRole.Ecg, ChannelRole.Ppg];
        var byRecord = new Dictionary<string, RhythmSummary>();
        foreach (string path in Directory.GetFiles(folder, "*.hea").Order(StringComparer.Ordinal))
        {
            if (isWanted(Path.GetFileNameWithoutExtension(path)))
            {
                using Recording recording = Recording.Open(path);
                byRecord[recording.Name] = RecordedRhythm.Replay(recording.Only(roles)).Judge(RhythmModel.Shipped);
            }
        }

        return new OtherRhythms(title, byRecord);
    }

    private double Sum(Func<RhythmSummary, double> seconds) => ByRecord.Values.Sum(seconds);
}
