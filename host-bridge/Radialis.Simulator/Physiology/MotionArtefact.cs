namespace Radialis.Simulator.Physiology;

/// <summary>What shaking adds to a signal.</summary>
internal static class MotionArtefact
{
    private const double StepHz = 1.8;
    private const double RattleHz = 3.1;
    private const double RattleWanderHz = 0.35;
    private const double RattleHeight = 0.6;

    /// <summary>About a pulse high: the beat of the steps, and something faster whose phase wanders.</summary>
    public static double At(double timeS)
    {
        double steps = double.SinPi(2 * StepHz * timeS);
        double wanderHalfTurns = 2 * double.SinPi(2 * RattleWanderHz * timeS);
        double rattle = double.SinPi((2 * RattleHz * timeS) + wanderHalfTurns);
        return steps + (RattleHeight * rattle);
    }
}
