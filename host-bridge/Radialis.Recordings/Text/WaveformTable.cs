using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads waveforms from delimited text. Empty cells and missing rows are gaps, and each column may have its own rate.</summary>
internal static class WaveformTable
{
    public static Source Open(string path, ReadOptions options)
    {
        NumberTable table = NumberTable.Open(path, heading =>
            ChannelNames.IsKnown(heading) || TimeColumn.IsHeading(heading) || options.Names(heading)
        );
        string[] headings = [.. table.Headings];
        if (options.TimeColumn is { } wanted)
        {
            int index = ReadOptions.Find(wanted, headings, path);
            headings =
            [
                .. headings.Select(
                    (heading, i) =>
                        i != index ? ""
                        : TimeColumn.IsHeading(heading) ? heading
                        : $"time ({ChannelNames.SplitUnit(heading).Unit})"
                ),
            ];
        }

        TimeColumn? time = TimeColumn.Find(headings, path, options.TimeUnit);
        Channel?[] OpenColumns(int[] columns) =>
            time is null == options.RateHz is null
                ? throw new ExplainedException(
                    time is null
                        ? $"{path} has no time column. Give the sample rate with --rate, or name the column as in --map time=1."
                        : $"{path} has a time column, so --rate would contradict it. Leave --rate out."
                )
                : TimedSamples.Collect(path, columns.Select(column => table.Headings[column]), series =>
                    Spool(path, table, time, options.RateHz ?? 0, columns, series)
                );
        return new Source("delimited text", table.Headings, OpenColumns)
        {
            Paths = [path],
            Signals = [.. table.NumberColumns.Where(column => column != time?.Index)],
        };
    }

    private static void Spool(
        string path,
        NumberTable table,
        TimeColumn? time,
        double rateHz,
        int[] columns,
        TimedSamples[] series
    )
    {
        int firstLine = -1;
        double previousS = double.NegativeInfinity;
        table.ReadRows(columns, time, (values, timeS, line) =>
        {
            // Without a time column, a row with no values is still a sample's time.
            firstLine = firstLine < 0 ? line : firstLine;
            timeS = time is null ? (line - firstLine) / rateHz : timeS;
            if (!(timeS >= previousS))
            {
                throw new ExplainedException(
                    $"{path} line {line}: the time is missing or earlier than the row before. Sort the rows by time, or split the file there."
                );
            }

            previousS = timeS;
            for (int i = 0; i < series.Length; i++)
            {
                if (!series[i].TryAdd(timeS, values[i]))
                {
                    throw new ExplainedException(
                        $"{path} line {line} repeats the time of an earlier row. Save times with more decimals, or remove the time column and give --rate."
                    );
                }
            }
        });
    }
}
