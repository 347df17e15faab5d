using Radialis.Analysis.Pressure;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Bridge.Guidance;

/// <summary>
/// Leads a wearer through a procedure while the device logs as usual, and then reads the result from the log.
/// </summary>
/// <param name="database">The store that the sync fills.</param>
/// <param name="sync">Pulls the log.</param>
/// <param name="client">The link, whose clock times the steps.</param>
/// <param name="tell">Told each step, and for how many seconds it lasts.</param>
internal sealed class Coach(Database database, LogSync sync, DeviceClient client, Action<Cue, double> tell)
{
    /// <summary>By then the last beat has reached the log.</summary>
    public const double LogLagS = 4;

    private const double PoseS = 25;

    // Long enough to get there and for the barometer to settle.
    private const double ReachingS = 7;

    // There and back, so that a steady drift of pressure meanwhile cancels.
    private static readonly Cue[] ArmPoses = [Cue.HoldLevel, Cue.Hang, Cue.Raise, Cue.Hang, Cue.HoldLevel];

    public double NowS => Utc.Seconds(client.Time.GetUtcNow() - sync.ClockError);

    /// <summary>
    /// Measures how arrival time follows the arm's height, and makes that part of the wearer's calibration.
    /// </summary>
    public HeightResponse RaiseArm()
    {
        StoredDevice device = Pull();
        if (DeviceStatus.Ask(client).Motion != SensorHealth.Running)
        {
            throw new ExplainedException(
                $"{client.Name} is not ready: the arm's height is unknown without the motion sensor. "
                    + "See 'radialis status'."
            );
        }

        var settledPoses = new List<TimeRange>();
        foreach (Cue cue in ArmPoses)
        {
            TimeRange pose = Hold(cue, PoseS);
            settledPoses.Add(pose with { FromS = pose.FromS + ReachingS });
        }

        Hold(Cue.Relax, LogLagS);
        Pull();
        var history = new History(database, new Wearers(database).Get(device.WearerId), asLogged: true);
        IEnumerable<Beat> beats = settledPoses.SelectMany(pose => history.LoggedBeats(pose, device));
        HeightResponse response = Hydrostatics.Measure(beats, out string refusal)
            ?? throw new ExplainedException($"The arm raise cannot be used: {refusal}. Nothing was changed.");

        // The pull sends the device its new calibration.
        new Wearers(database).Save(history.Wearer with { Raise = response });
        Pull();
        return response;
    }

    /// <summary>Leads the wearer from lying to standing. The cuff judges that, so no calibration is needed.</summary>
    public StandOutcome StandTest(StandPlan plan)
    {
        StoredDevice device = Pull();
        return new StandTestRun(this, client, new Diary(database, device.WearerId), device, plan).Run();
    }

    /// <inheritdoc cref="StandTest(StandPlan)"/>
    public StandOutcome StandTest(double lyingS, double standingS, IStandCuff? cuff = null) =>
        StandTest(new StandPlan(lyingS, standingS, cuff));

    public void Tell(Cue cue, double seconds) => tell(cue, seconds);

    /// <returns>The device, as the store then knows it.</returns>
    public StoredDevice Pull()
    {
        sync.Pull(client);
        return sync.Device ?? throw new InvalidOperationException("A pull that succeeds stores its device.");
    }

    private TimeRange Hold(Cue cue, double seconds)
    {
        double fromS = NowS;
        tell(cue, seconds);
        client.Listen(TimeSpan.FromSeconds(seconds));
        return new TimeRange(fromS, NowS);
    }
}
