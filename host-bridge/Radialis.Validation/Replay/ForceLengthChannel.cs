using Radialis.Core;
using Radialis.Recordings;

namespace Radialis.Validation.Replay;

/// <summary>The length of a force vector whose axes are sampled together.</summary>
internal sealed class ForceLengthChannel(Channel[] axes)
    : Channel("force", axes[0].Unit, axes[0].RateHz, axes[0].Length, axes[0].StartS)
{
    private const double RateTolerance = 1e-3;

    protected override void ReadInside(long first, Span<double> values)
    {
        double[] component = new double[values.Length];
        values.Clear();
        foreach (Channel axis in axes)
        {
            bool hasSameRate = Math.Abs(axis.RateHz - RateHz) < RateTolerance * RateHz;
            if (!hasSameRate)
            {
                throw new ExplainedException(
                    "The force's axes have different sample rates. Give one of them alone, as in --map fz=4."
                );
            }

            axis.Read(first, component);
            for (int i = 0; i < component.Length; i++)
            {
                values[i] = Math.Sqrt((values[i] * values[i]) + (component[i] * component[i]));
            }
        }
    }
}
