using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>
/// Reads waveforms from delimited text. Empty cells and missing rows are gaps, and each column may have its own rate.
/// </summary>
internal sealed class WaveformTable(string path, NumberTable table, TimeColumn? time, double? statedRateHz)
{
    public static Source Open(string path, ReadOptions options)
    {
        bool IsUsableHeading(string heading) =>
            ChannelNames.IsKnown(heading) || TimeColumn.IsHeading(heading) || options.IsMapped(heading);

        NumberTable table = NumberTable.Open(path, IsUsableHeading);
        TimeColumn? time = FindTimeColumn(path, table.Headings, options);
        var waveforms = new WaveformTable(path, table, time, options.RateHz);
        return new Source("delimited text", table.Headings, waveforms.OpenColumns)
        {
            Paths = [path],
            Signals = [.. table.NumberColumns.Where(column => column != time?.Index)],
        };
    }

    private static TimeColumn? FindTimeColumn(string path, string[] headings, ReadOptions options)
    {
        if (options.TimeColumn is null)
        {
            return TimeColumn.Find(headings, path, options.TimeUnit);
        }

        // The column that the user named is headed as a time, with its unit, and the others are hidden.
        int index = ReadOptions.Find(options.TimeColumn, headings, path);
        string heading = headings[index];
        string[] onlyTime = [.. headings.Select(_ => "")];
        onlyTime[index] = TimeColumn.IsHeading(heading) ? heading : $"time ({ChannelNames.SplitUnit(heading).Unit})";
        return TimeColumn.Find(onlyTime, path, options.TimeUnit);
    }

    private Channel?[] OpenColumns(int[] columns)
    {
        if (time is null && statedRateHz is null)
        {
            throw new ExplainedException(
                $"{path} has no time column. Give the sample rate with --rate, or name the column as in --map time=1."
            );
        }

        if (time is not null && statedRateHz is not null)
        {
            throw new ExplainedException($"{path} has a time column, so --rate would contradict it. Leave --rate out.");
        }

        IEnumerable<string> headings = columns.Select(column => table.Headings[column]);
        return TimedSamples.Collect(path, headings, samples => ReadSamples(columns, samples));
    }

    private void ReadSamples(int[] columns, TimedSamples[] samples)
    {
        bool timesComeFromRate = time is null;
        double rateHz = statedRateHz ?? 0;
        int firstLine = -1;
        double previousS = double.NegativeInfinity;
        table.ReadRows(columns, time, (values, timeS, line) =>
        {
            if (timesComeFromRate)
            {
                // Lines are counted, not rows, because a line with no values still takes a sample's time.
                firstLine = firstLine < 0 ? line : firstLine;
                timeS = (line - firstLine) / rateHz;
            }

            if (!(timeS >= previousS))
            {
                throw TimeOutOfOrder(line);
            }

            previousS = timeS;
            for (int i = 0; i < samples.Length; i++)
            {
                if (!samples[i].TryAdd(timeS, values[i]))
                {
                    throw TimeRepeated(line);
                }
            }
        });
    }

    private ExplainedException TimeOutOfOrder(int line) =>
        new(
            $"{path} line {line}: the time is missing or earlier than the row before. "
                + "Sort the rows by time, or split the file there."
        );

    private ExplainedException TimeRepeated(int line) =>
        new(
            $"{path} line {line} repeats the time of an earlier row. "
                + "Save times with more decimals, or remove the time column and give --rate."
        );
}
