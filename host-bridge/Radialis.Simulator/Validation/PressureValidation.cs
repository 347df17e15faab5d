using Radialis.Analysis;
using Radialis.Recordings;
using Radialis.Simulator.Replay;

namespace Radialis.Simulator.Validation;

/// <summary>Scores the whole stack's pressure against an arterial line, which the device never sees.</summary>
internal static class PressureValidation
{
    /// <summary>The first window's rounded means are the one cuff reading.</summary>
    public static List<TrackingWindow> OneReading(PatientRecords patient)
    {
        using Recording recording = patient.Join();
        if (recording[ChannelRole.Abp] is not { } line)
        {
            return [];
        }

        List<CuffReading> reference = Tracking.ReferenceWindows(ArterialBeats.Find(line.ReadAll(), line.RateHz, line.StartS), recording.StartS, recording.EndS);
        CuffReading[] readings = [.. reference.Select(Tracking.Rounded).Where(reading => reading.Impossibility is null).Take(1)];
        return readings.Length == 0 ? [] : Tracking.Compare(reference, readings, Replayer.Beats(recording, new ReplayOptions { Cuff = readings }));
    }
}
