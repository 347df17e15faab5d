namespace Radialis.Simulator.Physiology;

/// <summary>A circulation's beats, made as the sensors come to need them.</summary>
internal sealed class BeatTrain(Circulation circulation)
{
    // A beat shows in the signals from its P wave until its pulse has died away.
    private const double ShowsBeforeS = 0.3;
    private const double ShowsAfterS = 2;

    public List<TrueBeat> Beats { get; } = [circulation.Next()];

    /// <summary>Makes the beats up to a time, and one beyond it.</summary>
    /// <param name="timeS">No earlier than the last that was asked for with this cursor.</param>
    /// <param name="firstShowing">The caller's cursor, which is moved past the beats that have died away.</param>
    public void Advance(double timeS, ref int firstShowing)
    {
        while (Beats[^1].TimeS < timeS + ShowsBeforeS)
        {
            Beats.Add(circulation.Next());
        }

        while (Beats[firstShowing].TimeS < timeS - ShowsAfterS)
        {
            firstShowing++;
        }
    }
}
