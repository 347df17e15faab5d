using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Radialis.Analysis.Days;
using Radialis.Store.Days;

namespace Radialis.Reporting.Export;

/// <summary>
/// Writes interval means as a FHIR R4 collection: the wearer, the device, and Observations in the standard vital-signs
/// profiles.
/// </summary>
internal sealed class FhirBundle(History history)
{
    private readonly FhirResources _resources = new(history);
    private readonly FhirJsonSerializer _serializer = new();

    /// <returns>How many Observations were written.</returns>
    public int Write(TextWriter writer, ZonedRange range, double intervalS)
    {
        // Entries are written one at a time, so that a year of them takes no more memory than a day.
        writer.Write("{\"resourceType\":\"Bundle\",\"type\":\"collection\",\"entry\":[");
        WriteEntry(writer, FhirResources.WearerKey, _resources.Wearer(), isFirst: true);
        WriteEntry(writer, FhirResources.DeviceKey, FhirResources.Wearable());

        int observations = 0;
        foreach (IntervalMean mean in range.IntervalMeans(history, intervalS))
        {
            if (mean is { Sbp: { } sbp, Dbp: { } dbp })
            {
                WriteEntry(writer, $"bp {mean.Span}", _resources.BloodPressure(mean, sbp, dbp));
                observations++;
            }

            if (mean.HeartRate is { } heartRate)
            {
                WriteEntry(writer, $"rate {mean.Span}", _resources.HeartRate(mean, heartRate));
                observations++;
            }
        }

        writer.Write("\n]}\n");
        return observations;
    }

    private void WriteEntry(TextWriter writer, string key, Resource resource, bool isFirst = false)
    {
        string separator = isFirst ? "" : ",";
        string json = _serializer.SerializeToString(resource);
        writer.Write($"{separator}\n{{\"fullUrl\":\"{_resources.Url(key)}\",\"resource\":{json}}}");
    }
}
