using Radialis.Analysis.Standing;
using Radialis.Bridge.Guidance;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Validation.Demo;

/// <summary>A cuff that gives the simulated wearer's true pressure, some time after it is started.</summary>
internal sealed class SimulatedStandCuff(SimulatedWearer wearer, VirtualClock clock) : IStandCuff
{
    private const double MeasuringS = 40;

    private StandPoint? _point;
    private double _startedS;

    public StandReadings Readings { get; private set; } = StandReadings.None;

    public bool IsAwaited => _point is not null;

    public void Ask(StandPoint point, double nowS)
    {
        _point = point;
        _startedS = nowS;
    }

    public void Collect(double nowS)
    {
        if (_point is { } point && nowS >= _startedS + MeasuringS)
        {
            CuffReading reading = wearer.ReadCuff(clock.NowS);
            Readings = Readings.With(point, new SbpDbp(reading.Sbp, reading.Dbp));
            _point = null;
        }
    }
}
