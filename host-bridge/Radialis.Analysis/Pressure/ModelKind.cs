namespace Radialis.Analysis.Pressure;

internal enum ModelKind
{
    /// <summary>All features, from a population prior made personal.</summary>
    Radialis,

    /// <summary>a × PAT + b.</summary>
    Linear,

    /// <summary>a / PAT + b.</summary>
    Inverse,

    /// <summary>a / PAT² + b.</summary>
    InverseSquare,

    /// <summary>K₁ / (PAT + K₂).</summary>
    Hyperbola,

    /// <summary>a × ln PAT + b.</summary>
    MoensKorteweg,

    /// <summary>Gesche's fixed curve, moved to meet the readings.</summary>
    Gesche,

    /// <summary>a × (R peak to pulse peak) + b × heart rate + c, by ridge regression.</summary>
    Ridge,
}
