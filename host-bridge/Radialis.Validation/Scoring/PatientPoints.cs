using Radialis.Analysis.Pressure;

namespace Radialis.Validation.Scoring;

/// <summary>What a prior learns from one patient: a calibration point for each usable window.</summary>
/// <param name="Records">The names of the patient's recordings.</param>
/// <param name="Points">In time order.</param>
internal sealed record PatientPoints(string[] Records, CalibrationPoint[] Points)
{
    public static PatientPoints Of(PatientRecords records)
    {
        using var patient = new Patient(records);
        return new PatientPoints(patient.RecordNames, patient.Points(patient.Windows));
    }
}
