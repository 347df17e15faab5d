namespace Radialis.Analysis.Scoring;

/// <summary>One pressure over one window or beat, in mmHg.</summary>
/// <param name="Reference">The truth.</param>
/// <param name="Held">The last cuff reading.</param>
/// <param name="Estimate">Null when the device gave too few values.</param>
/// <param name="Sd">The error that the device stated.</param>
internal readonly record struct Comparison(double Reference, double Held, double? Estimate, double? Sd)
{
    /// <summary>A window without an estimate scores as holding the cuff.</summary>
    public double EstimateOrHeld => Estimate ?? Held;

    public double Error => EstimateOrHeld - Reference;

    public Comparison Holding => this with { Estimate = Held, Sd = null };
}
