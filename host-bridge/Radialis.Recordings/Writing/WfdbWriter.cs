using System.Buffers.Binary;
using Radialis.Core;

namespace Radialis.Recordings.Writing;

/// <summary>Writes a WFDB header and its samples: in format 16 if that loses nothing, and otherwise in format 24.</summary>
internal static class WfdbWriter
{
    /// <summary>The header and the samples that a name stands for.</summary>
    public static string[] PathsOf(string path)
    {
        string stem = Path.GetExtension(path).ToLowerInvariant() is ".hea" or ".dat" ? path[..^4] : path;
        return Path.GetFileName(stem) is [_, ..] name && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-')
            ? [stem + ".hea", stem + ".dat"]
            : throw new ExplainedException(
                $"A WFDB record's name takes only letters, digits, _ and -, which '{Path.GetFileName(stem)}' does not keep to. Name it as in --out day_1.hea."
            );
    }

    public static void Write(FramedRecording recording, string path, Action<double> progress)
    {
        string[] paths = PathsOf(path);
        FramedChannel[] channels = recording.Channels;
        Levels[] levels = [.. channels.Select(channel => channel.Measure(recording.Frames))];
        int bits = levels.All(one => one.StepWithin(65_532) == one.Step) ? 16 : 24;
        int missing = -1 << (bits - 1);

        // The baseline is a 32-bit number, which limits how fine a step far from zero can be.
        double[] gains =
        [
            .. levels.Select(one =>
                Math.Min(1 / one.StepWithin((1 << bits) - 4), 2e9 / Math.Max(Math.Abs(one.Low), Math.Abs(one.High)))
            ),
        ];
        long[] baselines = [.. levels.Select((one, i) => -(long)Math.Round((one.Low + one.High) / 2 * gains[i]))];
        int parts = channels.Aggregate(0, (common, channel) =>
            (int)System.Numerics.BigInteger.GreatestCommonDivisor(common, channel.Count)
        );
        (int[] firsts, int[] sums) = (new int[channels.Length], new int[channels.Length]);

        using var header = new OutputFile(paths[0]);
        using var samples = new OutputFile(paths[1]);
        var stream = new BufferedStream(samples.Writer.BaseStream);
        byte[] word = new byte[4];
        long written = 0;
        for (long frame = 0; frame < recording.Frames; frame++)
        {
            double[][] values = [.. channels.Select(channel => channel.Read(frame))];
            int used =
                frame + 1 < recording.Frames
                    ? parts
                    : Math.Max(
                        values.Max(own => (Array.FindLastIndex(own, double.IsFinite) / (own.Length / parts)) + 1),
                        1
                    );
            for (int part = 0; part < used; part++, written++)
            {
                for (int i = 0; i < channels.Length; i++)
                {
                    for (int each = channels[i].Count / parts, at = part * each; at < (part + 1) * each; at++)
                    {
                        int digital = double.IsFinite(values[i][at])
                            ? (int)(Math.Round(values[i][at] * gains[i]) + baselines[i])
                            : missing;
                        (firsts[i], sums[i]) = (frame == 0 && at == 0 ? digital : firsts[i], sums[i] + digital);
                        BinaryPrimitives.WriteInt32LittleEndian(word, digital);
                        stream.Write(word, 0, bits / 8);
                    }
                }
            }

            progress((double)frame / recording.Frames);
        }

        stream.Flush();
        header.Writer.WriteLine(
            FormattableString.Invariant(
                $"{Path.GetFileNameWithoutExtension(paths[0])} {channels.Length} {parts / recording.FrameS:G12} {written}"
            )
        );
        for (int i = 0; i < channels.Length; i++)
        {
            string format = channels[i].Count > parts ? $"{bits}x{channels[i].Count / parts}" : $"{bits}";
            string unit = channels[i].Unit.Replace(' ', '_') is [_, ..] given ? given : "NU";
            header.Writer.WriteLine(
                FormattableString.Invariant(
                    $"{Path.GetFileName(paths[1])} {format} {gains[i]:G12}({baselines[i]})/{unit} {bits} 0 {firsts[i]} {(short)sums[i]} 0 {channels[i].Name}"
                )
            );
        }

        header.Writer.Write(recording.IsSimulated ? "# Simulated data.\n" : "");
        samples.Commit();
        header.Commit();
    }
}
