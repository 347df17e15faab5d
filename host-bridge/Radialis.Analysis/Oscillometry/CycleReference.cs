using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Oscillometry;

/// <summary>
/// The arterial line in the 10 s before a cycle. <paramref name="IsStable"/> is null when the line does not go on
/// after the cycle.
/// </summary>
internal sealed record CycleReference(double Sbp, double Dbp, bool? IsStable)
{
    private const double WindowS = 10;
    private const int FewestBeats = 3;
    private const double ShortestAfterS = 3;
    private const double MostStableChangeMmHg = 10;

    /// <returns>Null when the line has too few beats before the cycle.</returns>
    public static CycleReference? Around(Signal arterial, double startS, double endS)
    {
        Signal before = arterial.Between(startS - WindowS, startS);
        Signal after = arterial.Between(endS, endS + WindowS);
        List<ArterialBeat> beats = ArterialBeats.Find(before.Values, before.RateHz, before.StartS);
        if (beats.Count < FewestBeats)
        {
            return null;
        }

        bool goesOn = after.Length >= after.Samples(ShortestAfterS) && !double.IsNaN(after.Mean());
        bool? isStable = goesOn ? Math.Abs(after.Mean() - before.Mean()) <= MostStableChangeMmHg : null;
        return new CycleReference(beats.Average(beat => beat.Sbp), beats.Average(beat => beat.Dbp), isStable);
    }
}
