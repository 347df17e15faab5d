using MathNet.Numerics.Statistics;
using Radialis.Protocol;

namespace Radialis.Analysis.Rhythm;

/// <summary>The successive intervals of one half minute, if it has enough sound ones to be read.</summary>
internal sealed class Tachogram
{
    /// <summary>Early beats are about every second one at most. More odd ones than that are a poor signal.</summary>
    public const double MostEctopicShare = 0.55;

    // A record of 10 s has about this many.
    private const int FewestIntervals = 8;

    // The share of the time that sure intervals must fill. A pulse is more easily disturbed, so it needs more.
    private const double LeastEcgCover = 0.3;
    private const double LeastPulseCover = 0.6;

    private readonly double _sumMs;
    private readonly double _sureMs;

    private Tachogram(List<RhythmBeat> beats)
    {
        Beats = beats;
        Logs = new double[beats.Count];
        double[] soundMs = new double[beats.Count];
        int odd = 0;
        for (int i = 0; i < beats.Count; i++)
        {
            bool isSound = beats[i].IntervalMs > 0 && !IsShaken(beats[i]) && !(i > 0 && IsShaken(beats[i - 1]));
            Logs[i] = isSound ? Math.Log(beats[i].IntervalMs) : double.NaN;
            if (isSound)
            {
                soundMs[Count++] = beats[i].IntervalMs;
                _sumMs += beats[i].IntervalMs;
                _sureMs += beats[i].MayBeArtefact ? 0 : beats[i].IntervalMs;
                odd += beats[i].LooksOdd ? 1 : 0;
            }
        }

        OddShare = (double)odd / Math.Max(Count, 1);
        UsualMs = ArrayStatistics.MedianInplace(soundMs[..Count]);
        Underlying = UnderlyingRhythm.Of(this);
    }

    /// <summary>Each ends the interval of the same index.</summary>
    public List<RhythmBeat> Beats { get; }

    /// <summary>The natural logarithm of each interval in ms, so a difference is a share. NaN is unknown.</summary>
    public double[] Logs { get; }

    /// <summary>The same, less the intervals that an early, missed or extra beat explains.</summary>
    public double[] Underlying { get; }

    /// <summary>How many intervals are known.</summary>
    public int Count { get; }

    /// <summary>Their sum.</summary>
    public double Seconds => _sumMs / 1000;

    /// <summary>Their median.</summary>
    public double UsualMs { get; }

    /// <summary>The share of them that end in a beat of an odd shape.</summary>
    public double OddShare { get; }

    /// <summary>Beats a minute.</summary>
    public double HeartRate => 60_000 * Count / _sumMs;

    /// <summary>Whether they are the intervals of the finger's pulse, for want of an ECG.</summary>
    public bool IsByPulse => !Beats[0].HasRPeak;

    /// <summary>From the R peaks, or failing those from the pulse of a wearer who kept still.</summary>
    /// <returns>Null if neither can be read.</returns>
    public static Tachogram? Of(List<RhythmBeat> beats, double lengthS)
    {
        Tachogram? byEcg = IfReadable(beats.FindAll(beat => beat.HasRPeak), LeastEcgCover * lengthS);
        if (byEcg is not null || beats.Exists(beat => beat.IsMoving))
        {
            return byEcg;
        }

        // No recording shows how well the force pulse times a rhythm, so it is not used.
        List<RhythmBeat> pulses = beats.FindAll(beat => !beat.HasRPeak && !beat.Has(BeatFlags.ForcePulse));
        return IfReadable(pulses, LeastPulseCover * lengthS);
    }

    private static Tachogram? IfReadable(List<RhythmBeat> beats, double leastS)
    {
        if (beats.Count < FewestIntervals)
        {
            return null;
        }

        var tachogram = new Tachogram(beats);
        bool isEnough = tachogram.Count >= FewestIntervals && tachogram._sureMs >= 1000 * leastS;
        return isEnough && Steps.AreEnough(tachogram.Logs, lag: 1) ? tachogram : null;
    }

    // Movement makes false beats, so during it a beat must look like the others to count.
    private static bool IsShaken(RhythmBeat beat) => beat.IsMoving && !beat.LooksUsual;
}
