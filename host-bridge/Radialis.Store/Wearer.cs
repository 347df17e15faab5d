using Radialis.Analysis;
using Radialis.Analysis.Pressure;

namespace Radialis.Store;

/// <summary>A person and their settings.</summary>
internal sealed record Wearer(
    long Id,
    string Name,
    ModelKind Model,
    double HeightCm,
    AlertLimits Limits,
    HeightResponse? Raise = null
)
{
    public ModelFitter Fitter => ModelFitter.Default with { Kind = Model, BodyHeightCm = HeightCm, Raise = Raise };
}
