using Radialis.Analysis.Rhythm;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Rhythm;

/// <summary>A recording's half minutes, from the beats that the firmware logs when it is replayed.</summary>
internal sealed record RecordedRhythm(string Name, List<(TimeRange Span, Tachogram? Tachogram)> Parts)
{
    /// <param name="recording">With an ECG, a PPG or both. Its motion is heeded, if it has any.</param>
    /// <param name="onProgress">Is told the share played.</param>
    public static RecordedRhythm Replay(Recording recording, Action<double>? onProgress = null)
    {
        if (recording[ChannelRole.Ecg] is null && recording[ChannelRole.Ppg] is null)
        {
            throw new ExplainedException(
                $"{recording.Name} has no ECG or PPG. It has: {string.Join(", ", recording.ChannelNamesInFile)}. "
                    + "Say which is which with --map, such as --map ecg=2."
            );
        }

        List<RhythmBeat> beats = [];
        var replayer = new Replayer(recording, onSearching: _ => onProgress?.Invoke(0));
        replayer.Pulled += (_, pulled, sharePlayed) =>
        {
            beats.AddRange(pulled.Select(RhythmBeat.From));
            onProgress?.Invoke(sharePlayed);
        };
        replayer.Run();

        var whole = new TimeRange(recording.StartS, recording.EndS);
        return new RecordedRhythm(recording.Name, [.. HalfMinute.Cut(beats, whole)]);
    }

    public RhythmSummary Judge(RhythmModel model) => RhythmSummary.Of(Parts, model);
}
