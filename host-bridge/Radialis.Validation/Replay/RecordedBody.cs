using System.Numerics;
using Radialis.Recordings;
using Radialis.Simulator;

namespace Radialis.Validation.Replay;

/// <summary>
/// Offers a recording to the chip models, at sizes a real body would give. It never reads an arterial line.
/// </summary>
internal sealed class RecordedBody : IBody, IWrist
{
    // Below the chip's Nyquist frequency by the width of the resampler's slope.
    private const double CutoffHz = 65;

    private const double EcgSwingMicrovolts = 1500;
    private const double EcgReachMicrovolts = 19_000;

    // The wrist's chips take about a second to set up, so the device starts early and misses nothing.
    private const double LeadInS = 1.5;

    // Half of full scale at the usual LED current, with a pulse of 1.2 %. All are in nA for each mA.
    private const double Light = 800;
    private const double PpgSwing = 0.012 * Light;
    private const double PpgReach = 0.6 * Light;

    private readonly RecordedWrist _wrist;
    private readonly ScaledChannel? _ecg;
    private readonly ScaledChannel? _ppg;

    public RecordedBody(Recording recording)
    {
        _wrist = new RecordedWrist(recording);
        ZeroS = recording.StartS - (Parts == WristParts.None ? 0 : LeadInS);
        _ecg = Scaled(recording[ChannelRole.Ecg], EcgSwingMicrovolts, EcgReachMicrovolts);
        _ppg = Scaled(recording[ChannelRole.Ppg], PpgSwing, PpgReach);
    }

    /// <summary>The time on the recording's clock at which the device starts.</summary>
    public double ZeroS { get; }

    public bool GyroIsMirrored => _wrist.GyroSigns != Vector3.One;

    public WristParts Parts => _wrist.Parts;

    /// <summary>The PPG is played this much early, which takes a monitor's delay out.</summary>
    public MonitorDelay Delay { get; set; } = new(0);

    public BodySignals At(double timeS)
    {
        double recordingS = ZeroS + timeS;
        double ecgMicrovolts = _ecg?.At(recordingS) ?? double.NaN;
        double absorbed = _ppg?.At(recordingS + Delay.At(timeS)) ?? double.NaN;
        return new BodySignals(ecgMicrovolts, Light - absorbed);
    }

    public bool TryMotion(double timeS, out Vector3 accelerationG, out Vector3 turnDps) =>
        _wrist.TryMotion(ZeroS + timeS, out accelerationG, out turnDps);

    public Vector3 Field(double timeS) => _wrist.Field(ZeroS + timeS);

    public double AirPa(double timeS) => _wrist.AirPa(ZeroS + timeS);

    private static ScaledChannel? Scaled(Channel? channel, double swing, double reach) =>
        channel is null ? null : new ScaledChannel(channel, CutoffHz, swing, reach);
}
