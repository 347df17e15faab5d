namespace Radialis.Recordings.Text;

/// <summary>One row of a cuff file, with the line it stood on.</summary>
internal readonly record struct CuffRow(double TimeS, double Sbp, double Dbp, int Line);

/// <summary>Reads the <c>time_s,sbp,dbp</c> file that goes with a recording.</summary>
internal static class CuffTable
{
    public static List<CuffRow> Read(string path)
    {
        NumberTable table = NumberTable.Open(path, heading => TimeColumn.IsHeading(heading) || IsSystolic(heading) || IsDiastolic(heading));
        int sbp = Array.FindIndex(table.Headings, IsSystolic);
        int dbp = Array.FindIndex(table.Headings, IsDiastolic);
        if (TimeColumn.Find(table.Headings, path) is not { } time || sbp < 0 || dbp < 0)
        {
            throw new ExplainedException($"{path} needs a first row with the headings time_s,sbp,dbp. It has: {string.Join(", ", table.Headings)}.");
        }

        var rows = new List<CuffRow>();
        table.ReadRows([time.Index, sbp, dbp], (values, line) => rows.Add(
            double.IsNaN(values[0] + values[1] + values[2])
                ? throw new ExplainedException($"{path} line {line} lacks its time, SBP or DBP. Fill it in, or remove the row.")
                : new CuffRow(values[0] * time.SecondsPerUnit, values[1], values[2], line)));
        return [.. rows.OrderBy(row => row.TimeS)];
    }

    private static bool IsSystolic(string heading) => ChannelNames.Key(ChannelNames.SplitUnit(heading).Name) is "sbp" or "sys" or "systolic";

    private static bool IsDiastolic(string heading) => ChannelNames.Key(ChannelNames.SplitUnit(heading).Name) is "dbp" or "dia" or "diastolic";
}
