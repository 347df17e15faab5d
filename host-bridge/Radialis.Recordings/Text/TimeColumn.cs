namespace Radialis.Recordings.Text;

/// <summary>The column that gives each row's time.</summary>
internal readonly record struct TimeColumn(int Index, double SecondsPerUnit)
{
    public static bool IsHeading(string heading) =>
        ChannelNames.Key(ChannelNames.SplitUnit(heading).Name) is "time" or "t" or "times" or "timems" or "seconds" or "elapsedtime" or "timestamp";

    public static TimeColumn? Find(string[] headings, string path)
    {
        int index = Array.FindIndex(headings, IsHeading);
        if (index < 0)
        {
            return null;
        }

        string unit = ChannelNames.Key(headings[index]) == "timems" ? "ms" : ChannelNames.SplitUnit(headings[index]).Unit;
        return new TimeColumn(index, unit.ToLowerInvariant() switch
        {
            "" or "s" or "sec" or "secs" or "seconds" => 1,
            "ms" or "msec" or "milliseconds" => 1e-3,
            "us" or "\u00b5s" or "\u03bcs" => 1e-6,
            "min" or "minutes" => 60,
            _ => throw new ExplainedException($"{path} gives time in '{unit}', which is not understood. Give it in seconds, under the heading time_s."),
        });
    }
}
