namespace Radialis.Simulator.Physiology;

/// <summary>The simulated wearer's acts in order: those scripted, and between them those of a planner.</summary>
/// <param name="first">How the wearer starts.</param>
/// <param name="plan">Gives the acts that follow an act. With none, the last act goes on for ever.</param>
internal sealed class Routine(Stance first, Func<Act, IEnumerable<Act>>? plan = null)
{
    private readonly List<Act> _acts = [new Act(-Act.ChangeS, first, ArmPose.Level)];
    private double _scriptedUntilS;

    /// <summary>From this time the strap holds the dome down this much less firmly.</summary>
    public (double FromS, double Share) Loosening { get; init; } = (double.PositiveInfinity, 0);

    public (double FromS, double UntilS) ElectrodeOff { get; init; }

    /// <summary>
    /// Replaces whatever was to come from the act's time, which must lie ahead, and keeps the planner out for a while.
    /// </summary>
    public Routine Do(Act act, double forS = 0)
    {
        _acts.RemoveAll(later => later.StartS >= act.StartS);
        _scriptedUntilS = act.StartS + forS;
        Append(act);
        return this;
    }

    /// <summary>The act at a time, and the one before it.</summary>
    /// <param name="timeS">Near the last that was asked for with this cursor.</param>
    /// <param name="cursor">The caller's own place in the list.</param>
    public (Act Before, Act Now) At(double timeS, ref int cursor)
    {
        while (plan is not null && timeS >= _scriptedUntilS && timeS >= _acts[^1].StartS)
        {
            PlanAhead(plan);
        }

        // A scripted act may have shortened the list since the cursor was last used.
        cursor = Math.Min(cursor, _acts.Count - 1);
        while (cursor > 0 && _acts[cursor].StartS > timeS)
        {
            cursor--;
        }

        while (cursor + 1 < _acts.Count && _acts[cursor + 1].StartS <= timeS)
        {
            cursor++;
        }

        return (_acts[Math.Max(cursor - 1, 0)], _acts[cursor]);
    }

    private void PlanAhead(Func<Act, IEnumerable<Act>> planner)
    {
        Act last = _acts[^1];
        double freeFromS = Math.Max(last.StartS, _scriptedUntilS);
        foreach (Act act in planner(last with { StartS = freeFromS }))
        {
            Append(act);
        }
    }

    private void Append(Act act)
    {
        Act last = _acts[^1];
        bool standsUp = act.IsOnFeet && !last.IsOnFeet;
        (double TimeS, Stance From) stoodUp = standsUp ? (act.StartS, last.Stance) : last.StoodUp;
        _acts.Add(act with { FloorM = last.FloorAtM(act.StartS), StoodUp = stoodUp });
    }
}
