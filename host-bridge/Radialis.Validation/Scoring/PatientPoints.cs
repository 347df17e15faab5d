using Radialis.Analysis.Pressure;

namespace Radialis.Validation.Scoring;

/// <summary>What a prior learns from one person: a calibration point for each usable window.</summary>
/// <param name="Population">The folder that the person's recordings are in.</param>
/// <param name="Records">The names of those recordings.</param>
/// <param name="Sessions">The points of each session that has two or more, in time order.</param>
internal sealed record PatientPoints(string Population, string[] Records, CalibrationPoint[][] Sessions)
{
    public static PatientPoints Of(string population, IEnumerable<PatientRecords> sessions)
    {
        var records = new List<string>();
        var points = new List<CalibrationPoint[]>();
        foreach (PatientRecords session in sessions)
        {
            using var patient = new Patient(session);
            records.AddRange(patient.RecordNames);
            points.Add(patient.Points(patient.Windows));
        }

        return new PatientPoints(population, [.. records], [.. points.Where(windows => windows.Length > 1)]);
    }

    public static Prior Learn(IEnumerable<PatientPoints> people)
    {
        IEnumerable<CalibrationPoint[][]> populations = people
            .GroupBy(person => person.Population)
            .Select(population => population.SelectMany(person => person.Sessions).ToArray());
        return PriorLearner.Learn([.. populations]);
    }
}
