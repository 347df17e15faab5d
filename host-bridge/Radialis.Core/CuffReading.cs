namespace Radialis.Core;

/// <summary>A cuff reading in mmHg. It describes the 30 s before its time.</summary>
internal readonly record struct CuffReading(double TimeS, double Sbp, double Dbp)
{
    public const double WindowS = 30;

    /// <summary>Why no person could have this reading, or null.</summary>
    public string? Impossibility =>
        this switch
        {
            { Sbp: not (>= 40 and <= 300) } => "SBP must be from 40 to 300 mmHg",
            { Dbp: not (>= 20 and <= 200) } => "DBP must be from 20 to 200 mmHg",
            _ when Sbp < Dbp + 5 => "SBP must be at least 5 mmHg above DBP",
            _ => null,
        };

    /// <summary>To whole mmHg, as a cuff shows it.</summary>
    public CuffReading Rounded() => this with { Sbp = Math.Round(Sbp), Dbp = Math.Round(Dbp) };
}
