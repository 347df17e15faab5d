using System.Globalization;
using System.Text;
using Radialis.Core;

namespace Radialis.Recordings.Writing;

/// <summary>Writes continuous EDF+. It has no code for a missing sample, so one repeats the last value and is annotated.</summary>
internal static class EdfWriter
{
    private const int AnnotationBytes = 64;

    public static void Write(FramedRecording recording, string path, Action<double> progress)
    {
        FramedChannel[] channels = recording.Channels;
        (double Low, double High, int Steps)[] scales =
        [
            .. channels.Select(channel => Scale(channel, channel.Measure(recording.Frames))),
        ];
        double frameS = Fitted(recording.FrameS, MidpointRounding.ToEven);
        byte[] annotations = new byte[AnnotationBytes * (channels.Length + 1)];
        using var file = new OutputFile(path);
        using var writer = new BinaryWriter(
            new BufferedStream(file.Writer.BaseStream),
            Encoding.ASCII,
            leaveOpen: true
        );
        void Field(int width, FormattableString text) =>
            writer.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant(text).PadRight(width)[..width]));
        void Each(int width, Func<int, FormattableString> ofChannel, FormattableString ofAnnotations) =>
            Enumerable
                .Range(0, channels.Length)
                .Select(ofChannel)
                .Append(ofAnnotations)
                .ToList()
                .ForEach(text => Field(width, text));

        Field(8, $"0");
        Field(80, $"X X X X");
        Field(80, $"Startdate X X X Radialis{(recording.IsSimulated ? " simulated" : "")}");
        Field(16, $"01.01.8500.00.00");
        Field(8, $"{256 * (channels.Length + 2)}");
        Field(44, $"EDF+C");
        Field(8, $"{recording.Frames}");
        Field(8, $"{frameS:0.######}");
        Field(4, $"{channels.Length + 1}");
        Each(16, i => $"{channels[i].Name}", $"EDF Annotations");
        Each(80, _ => $"", $"");
        Each(8, i => $"{channels[i].Unit}", $"");
        Each(8, i => $"{scales[i].Low:0.######}", $"-1");
        Each(8, i => $"{scales[i].High:0.######}", $"1");
        Each(8, _ => $"{short.MinValue}", $"{short.MinValue}");
        Each(8, i => $"{short.MinValue + scales[i].Steps}", $"{short.MaxValue}");
        Each(80, _ => $"", $"");
        Each(8, i => $"{channels[i].Count}", $"{annotations.Length / 2}");
        Each(32, _ => $"", $"");

        double[] held = [.. scales.Select(scale => (scale.Low + scale.High) / 2)];
        for (long frame = 0; frame < recording.Frames; frame++)
        {
            var text = new StringBuilder().Append(
                CultureInfo.InvariantCulture,
                $"+{frame * frameS:0.######}\u0014\u0014\0"
            );
            for (int i = 0; i < channels.Length; i++)
            {
                double[] values = channels[i].Read(frame);
                foreach (double value in values)
                {
                    held[i] = double.IsFinite(value) ? value : held[i];
                    writer.Write(
                        (short)(
                            short.MinValue
                            + Math.Clamp(
                                Math.Round(
                                    (held[i] - scales[i].Low) / (scales[i].High - scales[i].Low) * scales[i].Steps
                                ),
                                0,
                                scales[i].Steps
                            )
                        )
                    );
                }

                (int first, int last, double periodS) = (
                    Array.FindIndex(values, double.IsNaN),
                    Array.FindLastIndex(values, double.IsNaN),
                    frameS / values.Length
                );
                if (first >= 0)
                {
                    text.Append(
                        CultureInfo.InvariantCulture,
                        $"+{(frame * frameS) + (first * periodS):0.######}\u0015{(last + 1 - first) * periodS:0.######}\u0014Missing: {string.Concat(channels[i].Name.Take(16))}\u0014\0"
                    );
                }
            }

            Array.Clear(annotations);
            Encoding.ASCII.GetBytes(text.ToString(), annotations);
            writer.Write(annotations);
            progress((double)frame / recording.Frames);
        }

        writer.Flush();
        file.Commit();
    }

    private static (double Low, double High, int Steps) Scale(FramedChannel channel, Levels levels)
    {
        if (levels.Low < -9_999_999 || levels.High > 99_999_998)
        {
            throw new ExplainedException(
                $"'{channel.Name}' has values too large for an EDF header. Use --format wfdb."
            );
        }

        // The converter's own steps are kept only if the header can state the ends exactly.
        double step = levels.StepWithin(1 << 16);
        (double low, double high) = (
            Fitted(levels.Low, MidpointRounding.ToEven),
            Fitted(Math.Max(levels.High, levels.Low + step), MidpointRounding.ToEven)
        );
        return Math.Abs(low - levels.Low) + Math.Abs(high - levels.High) < step / 100
            ? (low, high, (int)Math.Round((high - low) / step))
            : (
                Fitted(levels.Low, MidpointRounding.ToNegativeInfinity),
                Fitted(Math.Max(levels.High, levels.Low + step), MidpointRounding.ToPositiveInfinity),
                ushort.MaxValue
            );
    }

    /// <summary>Rounds to what eight characters hold.</summary>
    private static double Fitted(double value, MidpointRounding way) =>
        Enumerable
            .Range(0, 7)
            .Select(fewer => Math.Round(value, 6 - fewer, way))
            .First(rounded => rounded.ToString("0.######", CultureInfo.InvariantCulture).Length <= 8);
}
