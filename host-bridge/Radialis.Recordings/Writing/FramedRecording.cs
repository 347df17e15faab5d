using Radialis.Core;

namespace Radialis.Recordings.Writing;

/// <summary>A recording cut into frames of about a second, in which every channel has a whole number of samples, as EDF and WFDB both need.</summary>
internal sealed class FramedRecording
{
    public FramedRecording(Recording recording)
    {
        Channel[] channels = [.. Enum.GetValues<ChannelRole>().Select(role => recording[role]).OfType<Channel>()];
        double fastestHz =
            channels.Length > 0
                ? channels.Max(channel => channel.RateHz)
                : throw new ExplainedException(
                    $"{recording.Name} has no channel that Radialis knows by name. See 'radialis inspect', and name them with --map."
                );
        double startS = channels.Where(channel => channel.RateHz == fastestHz).Min(channel => channel.StartS);

        // Being a whole number of samples out by the end is no rounding error.
        bool Fits(Channel channel, double frameS) =>
            Math.Round(channel.RateHz * frameS) is >= 1 and var count
            && Math.Abs(1 - (count / frameS / channel.RateHz)) * channel.Length < 0.1
            && Math.Abs(Math.IEEERemainder((channel.StartS - startS) * channel.RateHz, 1)) < 0.1;
        int aSecond = Math.Max((int)Math.Round(fastestHz), 1);
        int most = Enumerable
            .Range(aSecond, 64)
            .FirstOrDefault(count => channels.All(channel => Fits(channel, count / fastestHz)), (aSecond + 7) / 8 * 8);
        FrameS = most / fastestHz;
        Frames = Math.Max((long)Math.Ceiling(((recording.EndS - startS) / FrameS) - 1e-6), 1);
        Channels =
        [
            .. channels.Select(channel =>
                Fits(channel, FrameS)
                    ? new FramedChannel(
                        channel,
                        (int)Math.Round(channel.RateHz * FrameS),
                        FrameS,
                        startS,
                        resampled: false
                    )
                    : new FramedChannel(
                        channel,
                        ((int[])[most / 8, most / 4, most / 2, most]).First(count =>
                            count >= (channel.RateHz * FrameS) - 1e-6
                        ),
                        FrameS,
                        startS,
                        resampled: true
                    )
            ),
        ];
        IsSimulated = recording.AllNames.Contains(Recording.SimulatedColumn);
        Notes =
        [
            .. recording.Notes,
            .. Channels
                .Where(channel => channel.IsResampled)
                .Select(channel =>
                    $"'{channel.Name}' was resampled to {channel.Count / FrameS:G6} Hz, as its clock is not in step with the fastest channel's."
                ),
            .. recording.AllNames.Count - (IsSimulated ? 1 : 0) > channels.Length
                ?
                [
                    $"Only {string.Join(", ", channels.Select(channel => channel.Name))} were written. Name others with --map.",
                ]
                : (string[])[],
        ];
    }

    public double FrameS { get; }

    public long Frames { get; }

    public FramedChannel[] Channels { get; }

    public bool IsSimulated { get; }

    public string[] Notes { get; }

    /// <summary>Headers take printable ASCII only.</summary>
    public static string Ascii(string text) =>
        string.Concat(
            text.Replace("°", "deg", StringComparison.Ordinal)
                .Select(c =>
                    c is 'µ' or 'μ' ? 'u'
                    : c is >= ' ' and <= '~' ? c
                    : '_'
                )
        );
}
