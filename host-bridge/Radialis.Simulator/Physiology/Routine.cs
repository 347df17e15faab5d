namespace Radialis.Simulator.Physiology;

internal enum Stance
{
    Lying,
    Sitting,
    Standing,
    Walking,
}

/// <summary>Angles above the level, and the forearm's turn about itself, in degrees.</summary>
internal readonly record struct ArmPose(double UpperDeg, double ForearmDeg, double RollDeg = 20)
{
    public static ArmPose Hanging => new(-85, -80, 70);

    /// <summary>On a desk, with the elbow down.</summary>
    public static ArmPose Level => new(-55, 0);

    public static ArmPose Overhead => new(75, 80, 50);
}

/// <summary>What the wearer does from a time on. The body gets there in <see cref="ChangeS"/>.</summary>
/// <param name="StartS">When it begins.</param>
/// <param name="Stance">Of the body.</param>
/// <param name="Arm">Of the arm that wears the device.</param>
/// <param name="ClimbMPerS">On stairs or in a lift.</param>
internal sealed record Act(double StartS, Stance Stance, ArmPose Arm, double ClimbMPerS = 0)
{
    public const double ChangeS = 1.6;

    public double FloorM { get; init; }

    /// <summary>When the wearer last got to their feet, and from what.</summary>
    public (double TimeS, Stance From) StoodUp { get; init; } = (double.NegativeInfinity, Stance.Sitting);
}

/// <summary>The simulated wearer's acts in order: those scripted, and between them those of a planner.</summary>
internal sealed class Routine(Stance first, Func<Act, IEnumerable<Act>>? plan = null)
{
    private readonly List<Act> _acts = [new Act(-Act.ChangeS, first, ArmPose.Level)];
    private double _scriptedUntilS;

    /// <summary>From this time the strap holds the dome down this much less firmly.</summary>
    public (double FromS, double Share) Loosening { get; init; } = (double.PositiveInfinity, 0);

    public (double FromS, double UntilS) ElectrodeOff { get; init; }

    /// <summary>Replaces whatever was to come from the act's time, which must lie ahead, and keeps the planner out for a while.</summary>
    public Routine Do(Act act, double forS = 0)
    {
        _acts.RemoveAll(later => later.StartS >= act.StartS);
        _scriptedUntilS = act.StartS + forS;
        Append(act);
        return this;
    }

    /// <summary>The act at a time, and the one before it.</summary>
    /// <param name="timeS">Near the last that was asked for with this cursor.</param>
    /// <param name="cursor">The asker's own place in the list.</param>
    public (Act Before, Act Now) At(double timeS, ref int cursor)
    {
        while (plan is not null && timeS >= _scriptedUntilS && timeS >= _acts[^1].StartS)
        {
            plan(_acts[^1] with { StartS = Math.Max(_acts[^1].StartS, _scriptedUntilS) }).ToList().ForEach(Append);
        }

        for (cursor = Math.Min(cursor, _acts.Count - 1); cursor > 0 && _acts[cursor].StartS > timeS; cursor--) { }

        while (cursor + 1 < _acts.Count && _acts[cursor + 1].StartS <= timeS)
        {
            cursor++;
        }

        return (_acts[Math.Max(cursor - 1, 0)], _acts[cursor]);
    }

    private void Append(Act act)
    {
        Act last = _acts[^1];
        _acts.Add(
            act with
            {
                FloorM = last.FloorM + (last.ClimbMPerS * (act.StartS - last.StartS)),
                StoodUp =
                    act.Stance >= Stance.Standing && last.Stance < Stance.Standing
                        ? (act.StartS, last.Stance)
                        : last.StoodUp,
            }
        );
    }
}
