using Radialis.Core;

namespace Radialis.Recordings.Writing;

/// <summary>
/// A recording cut into frames of about a second, in which every channel has a whole number of samples, as EDF and
/// WFDB both need. A channel that does not fit is resampled.
/// </summary>
internal sealed class FramedRecording
{
    private const int FrameLengthsTried = 64;

    // How far a sample may be moved by taking it as it stands, in samples.
    private const double LargestShift = 0.1;

    // Keeps a rounding error from asking for one more frame or sample.
    private const double RoundingSlack = 1e-6;

    private readonly double _startS;

    public FramedRecording(Recording recording)
    {
        Channel[] channels = [.. Enum.GetValues<ChannelRole>().Select(role => recording[role]).OfType<Channel>()];
        if (channels.Length == 0)
        {
            throw new ExplainedException(
                $"{recording.Name} has no channel that Radialis knows by name. "
                    + "See 'radialis inspect', and name them with --map."
            );
        }

        // The fastest channel sets the clock.
        double fastestHz = channels.Max(channel => channel.RateHz);
        _startS = channels.Where(channel => channel.RateHz == fastestHz).Min(channel => channel.StartS);
        int fastestPerFrame = ChooseFrameLength(channels, fastestHz);

        FrameS = fastestPerFrame / fastestHz;
        Frames = Math.Max((long)Math.Ceiling(((recording.EndS - _startS) / FrameS) - RoundingSlack), 1);
        Channels = [.. channels.Select(channel => CutIntoFrames(channel, fastestPerFrame))];
        IsSimulated = recording.ChannelNamesInFile.Contains(Recording.SimulatedColumn);
        Notes = CollectNotes(recording, channels);
    }

    public double FrameS { get; }

    public long Frames { get; }

    public FramedChannel[] Channels { get; }

    public bool IsSimulated { get; }

    public string[] Notes { get; }

    /// <summary>The shortest frame of a second or more that all channels fit, if there is one.</summary>
    /// <returns>The number of the fastest channel's samples in a frame.</returns>
    private int ChooseFrameLength(Channel[] channels, double fastestHz)
    {
        int perSecond = Math.Max((int)Math.Round(fastestHz), 1);
        foreach (int samples in Enumerable.Range(perSecond, FrameLengthsTried))
        {
            if (channels.All(channel => FitsFrames(channel, frameS: samples / fastestHz)))
            {
                return samples;
            }
        }

        // A multiple of 8, so that a resampled channel can have a half, a quarter or an eighth as many.
        return (perSecond + 7) / 8 * 8;
    }

    /// <summary>Whether a channel's own samples stay in step with the frames, from its start to its end.</summary>
    private bool FitsFrames(Channel channel, double frameS)
    {
        double samplesPerFrame = Math.Round(channel.RateHz * frameS);
        double driftByEnd = Math.Abs(1 - (samplesPerFrame / frameS / channel.RateHz)) * channel.Length;
        double shiftAtStart = Math.Abs(Math.IEEERemainder((channel.StartS - _startS) * channel.RateHz, 1));
        return samplesPerFrame >= 1 && driftByEnd < LargestShift && shiftAtStart < LargestShift;
    }

    private FramedChannel CutIntoFrames(Channel channel, int fastestPerFrame)
    {
        double exactPerFrame = channel.RateHz * FrameS;
        if (FitsFrames(channel, FrameS))
        {
            return new FramedChannel(channel, (int)Math.Round(exactPerFrame), FrameS, _startS, resampled: false);
        }

        // The slowest of these rates that is no slower than the channel's.
        int[] choices = [fastestPerFrame / 8, fastestPerFrame / 4, fastestPerFrame / 2, fastestPerFrame];
        int samplesPerFrame = choices.First(samples => samples >= exactPerFrame - RoundingSlack);
        return new FramedChannel(channel, samplesPerFrame, FrameS, _startS, resampled: true);
    }

    private string[] CollectNotes(Recording recording, Channel[] written)
    {
        List<string> notes = [.. recording.Notes];
        foreach (FramedChannel channel in Channels.Where(channel => channel.IsResampled))
        {
            notes.Add(
                $"'{channel.Name}' was resampled to {channel.SamplesPerFrame / FrameS:G6} Hz, "
                    + "as its clock is not in step with the fastest channel's."
            );
        }

        int namesInFile = recording.ChannelNamesInFile.Count - (IsSimulated ? 1 : 0);
        if (namesInFile > written.Length)
        {
            string names = string.Join(", ", written.Select(channel => channel.Name));
            notes.Add($"Only {names} were written. Name others with --map.");
        }

        return [.. notes];
    }
}
