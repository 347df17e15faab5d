namespace Radialis.Recordings.Text;

/// <summary>Reads waveforms from delimited text. Empty cells and missing rows are gaps, and each column may have its own rate.</summary>
internal static class WaveformTable
{
    public static Recording Open(string path, ReadOptions options)
    {
        NumberTable table = NumberTable.Open(path, heading => ChannelNames.IsKnown(heading) || TimeColumn.IsHeading(heading) || options.Names(heading));
        (ChannelRole Role, int Column)[] roles = [.. options.Assign(table.Headings, path).Select(entry => (entry.Key, entry.Value))];
        string name = Path.GetFileNameWithoutExtension(path);
        if (roles.Length == 0)
        {
            return new Recording(name, new Dictionary<ChannelRole, Channel>(), table.Headings);
        }

        TimeColumn? time = TimeColumn.Find(table.Headings, path);
        if (time is null == options.RateHz is null)
        {
            throw new ExplainedException(time is null
                ? $"{path} has no time column. Add one headed time_s, or give the sample rate with --rate."
                : $"{path} has a time column, so --rate would contradict it. Leave --rate out.");
        }

        var files = new Disposables();
        try
        {
            TimedSamples[] series = [.. roles.Select(_ => new TimedSamples())];
            files.AddRange(series);
            Spool(path, table, time, options.RateHz ?? 0, [.. roles.Select(role => role.Column)], series);
            var channels = new Dictionary<ChannelRole, Channel>();
            foreach (((ChannelRole role, int column), TimedSamples samples) in roles.Zip(series).Where(pair => pair.Second.Count > 1))
            {
                GriddedChannel channel = GriddedChannel.From(samples, table.Headings[column], path);
                files.Add(channel);
                channels[role] = channel;
                samples.Dispose();
            }

            return channels.Count > 0
                ? new Recording(name, channels, table.Headings, files) { Paths = [path] }
                : throw new ExplainedException($"{path} has fewer than two samples of any signal. Check that it is the right file.");
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    private static void Spool(string path, NumberTable table, TimeColumn? time, double rateHz, int[] columns, TimedSamples[] series)
    {
        int firstLine = -1;
        double previousS = double.NegativeInfinity;
        table.ReadRows(time is { } column ? [.. columns, column.Index] : columns, (values, line) =>
        {
            // Without a time column, a row with no values is still a sample's time.
            firstLine = firstLine < 0 ? line : firstLine;
            double timeS = time is { } given ? values[^1] * given.SecondsPerUnit : (line - firstLine) / rateHz;
            if (!(timeS >= previousS))
            {
                throw new ExplainedException($"{path} line {line}: the time is missing or earlier than the row before. Sort the rows by time, or split the file there.");
            }

            previousS = timeS;
            for (int i = 0; i < series.Length; i++)
            {
                if (!double.IsNaN(values[i]) && !series[i].TryAdd(timeS, values[i]))
                {
                    throw new ExplainedException($"{path} line {line} repeats the time of an earlier row. Save times with more decimals, or remove the time column and give --rate.");
                }
            }
        });
    }
}
