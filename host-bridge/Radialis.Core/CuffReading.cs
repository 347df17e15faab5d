namespace Radialis.Core;

/// <summary>A cuff reading in mmHg. It describes the 30 s before its time.</summary>
internal readonly record struct CuffReading(double TimeS, double Sbp, double Dbp)
{
    public const double WindowS = 30;

    /// <summary>High enough that guidelines say to repeat it, and to seek care if it stays so.</summary>
    public bool IsVeryHigh => Sbp >= 180 || Dbp >= 120;

    /// <summary>Possible, but more often a slip than true.</summary>
    public bool IsExtreme => IsVeryHigh || Sbp < 80 || Dbp < 40 || Sbp - Dbp < 20;

    /// <summary>Why no person could have this reading, or null.</summary>
    public string? Impossibility =>
        this switch
        {
            _ when LooksSwapped => $"SBP must be at least 5 mmHg above DBP. If they are swapped, it is {Dbp}/{Sbp}",
            { Sbp: not (>= 40 and <= 300) } => "SBP must be from 40 to 300 mmHg",
            { Dbp: not (>= 20 and <= 200) } => "DBP must be from 20 to 200 mmHg",
            _ when Sbp < Dbp + 5 => "SBP must be at least 5 mmHg above DBP",
            _ => null,
        };

    private bool LooksSwapped => Dbp > Sbp && new CuffReading(TimeS, Dbp, Sbp).Impossibility is null;

    /// <summary>To whole mmHg, as a cuff shows it.</summary>
    public CuffReading Rounded() => this with { Sbp = Math.Round(Sbp), Dbp = Math.Round(Dbp) };
}
