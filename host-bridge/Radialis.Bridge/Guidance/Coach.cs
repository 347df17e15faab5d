using Radialis.Analysis.Pressure;
using Radialis.Analysis.Standing;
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
    private const double PoseS = 25;

    // Long enough to get there and for the barometer to settle.
    private const double ReachingS = 7;

    // By then the last beat has reached the log.
    private const double LogLagS = 4;

    // There and back, so that a steady drift of pressure meanwhile cancels.
    private static readonly Cue[] ArmPoses = [Cue.HoldLevel, Cue.Hang, Cue.Raise, Cue.Hang, Cue.HoldLevel];

    private double NowS => Utc.Seconds(client.Time.GetUtcNow() - sync.ClockError);

    /// <summary>
    /// Measures how arrival time follows the arm's height, and makes that part of the wearer's calibration.
    /// </summary>
    public HeightResponse RaiseArm()
    {
        StoredDevice device = Prepare(
            status => status.Motion == SensorHealth.Running,
            "the arm's height is unknown without the motion sensor"
        );

        var settledPoses = new List<TimeRange>();
        foreach (Cue cue in ArmPoses)
        {
            TimeRange pose = Hold(cue, PoseS);
            settledPoses.Add(pose with { FromS = pose.FromS + ReachingS });
        }

        History history = Finish(device, asLogged: true);
        IEnumerable<Beat> beats = settledPoses.SelectMany(pose => history.LoggedBeats(pose, device));
        HeightResponse response = Hydrostatics.Measure(beats, out string refusal)
            ?? throw new ExplainedException($"The arm raise cannot be used: {refusal}. Nothing was changed.");

        // The pull sends the device its new calibration.
        new Wearers(database).Save(history.Wearer with { Raise = response });
        sync.Pull(client);
        return response;
    }

    /// <summary>
    /// The test is stored even if it is cut short, or the link is lost, so a later sync completes it.
    /// </summary>
    public StandUp StandTest(double lyingS, double standingS, bool asLogged = false)
    {
        StoredDevice device = Prepare(
            status => status.Calibrated,
            "it gives no pressure until it is calibrated with a cuff reading"
        );
        Hold(Cue.Lie, lyingS);
        var diary = new Diary(database, device.WearerId);
        double standS = NowS;
        try
        {
            Hold(Cue.Stand, standingS);
        }
        catch (OperationCanceledException)
        {
            standingS = NowS - standS;
            throw;
        }
        finally
        {
            diary.AddStandTest(new TimeRange(standS, standS + standingS));
        }

        History history = Finish(device, asLogged);
        return new StandUps(history).Analyse(new StandUpTime(standS, StandUpKind.Guided, standingS));
    }

    private StoredDevice Prepare(Func<DeviceStatus, bool> isReady, string whyNotReady)
    {
        sync.Pull(client);
        if (!isReady(DeviceStatus.Ask(client)) || sync.Device is null)
        {
            throw new ExplainedException($"{client.Name} is not ready: {whyNotReady}. See 'radialis status'.");
        }

        return sync.Device;
    }

    private TimeRange Hold(Cue cue, double seconds)
    {
        double fromS = NowS;
        tell(cue, seconds);
        client.Listen(TimeSpan.FromSeconds(seconds));
        return new TimeRange(fromS, NowS);
    }

    private History Finish(StoredDevice device, bool asLogged)
    {
        Hold(Cue.Relax, LogLagS);
        sync.Pull(client);
        return new History(database, new Wearers(database).Get(device.WearerId), asLogged);
    }
}
