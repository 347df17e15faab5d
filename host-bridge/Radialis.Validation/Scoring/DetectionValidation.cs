using Radialis.Analysis;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Recordings.Wfdb;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring;

/// <summary>Of all the R peaks that were found, and of those not flagged as noise.</summary>
internal sealed record PeakScores(BeatScore All, BeatScore Unflagged);

/// <summary>Scores the whole stack's R peaks and pulse feet on one recording.</summary>
internal static class DetectionValidation
{
    private const double LearningS = 300;

    // The pulse of an R peak at the very edge of a recording lies outside it, and the reverse.
    private const double EdgeS = 1;

    /// <summary>Against a record's labels, by EC57's rules: from 5 minutes on, and not during flutter.</summary>
    public static PeakScores RPeaks(string headerPath)
    {
        using Recording recording = Recording.Open(headerPath);
        double rateHz = WfdbHeader.Read(headerPath).RateHz;
        List<Annotation> labels = WfdbAnnotations.Read(Path.ChangeExtension(headerPath, ".atr"));
        Annotation[] flutterMarks =
        [
            .. labels.Where(label => label.Code is Annotation.FlutterStart or Annotation.FlutterEnd),
        ];
        double[] labelledS = [.. labels.Where(label => label.IsBeat).Select(label => label.Sample / rateHz)];

        bool IsInFlutter(double timeS) =>
            flutterMarks.LastOrDefault(mark => mark.Sample <= timeS * rateHz).Code == Annotation.FlutterStart;
        bool IsScored(double timeS) => timeS >= LearningS && !IsInFlutter(timeS);

        BeatScore Score(IEnumerable<Beat> found) =>
            BeatScore.Of(labelledS, [.. found.Select(beat => beat.TimeS)], IsScored);

        List<Beat> beats = Replayer.Beats(recording.Only(ChannelRole.Ecg));
        return new PeakScores(Score(beats), Score(beats.Where(beat => !beat.Flags.HasFlag(BeatFlags.EcgNoise))));
    }

    /// <summary>Feet from the PPG alone against R peaks from the ECG alone, with their lag taken out.</summary>
    public static BeatScore Feet(string path)
    {
        using Recording recording = Recording.Open(path);
        double[] peaksS = Replayer.BeatTimesS(recording, ChannelRole.Ecg);
        double[] feetS = Replayer.BeatTimesS(recording, ChannelRole.Ppg);
        double lagS = PulseLag.Find(peaksS, feetS) ?? PulseLag.NominalS;
        double[] expectedFeetS = [.. peaksS.Select(peakS => peakS + lagS)];

        bool IsScored(double footS) => footS - lagS >= recording.StartS + EdgeS && footS <= recording.EndS - EdgeS;

        return BeatScore.Of(expectedFeetS, feetS, IsScored);
    }
}
