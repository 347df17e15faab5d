using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Radialis.Analysis.Days;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Export;

/// <summary>Writes interval means as a FHIR R4 collection: the wearer, the device, and Observations in the standard vital-signs profiles.</summary>
internal sealed class FhirBundle(History history)
{
    private const string Loinc = "http://loinc.org";
    private const string Ucum = "http://unitsofmeasure.org";
    private const string Profiles = "http://hl7.org/fhir/StructureDefinition/";

    /// <returns>How many Observations were written.</returns>
    public int Write(TextWriter writer, ZonedRange stretch, double intervalS)
    {
        // Entries are written one at a time, so that a year of them takes no more memory than a day.
        var serializer = new FhirJsonSerializer();
        int count = 0;
        void Add(string key, Resource resource) =>
            writer.Write(
                $"{(count++ == 0 ? "" : ",")}\n{{\"fullUrl\":\"{Url(key)}\",\"resource\":{serializer.SerializeToString(resource)}}}"
            );

        writer.Write("{\"resourceType\":\"Bundle\",\"type\":\"collection\",\"entry\":[");
        Add("wearer", new Patient { Name = [new HumanName { Text = history.Wearer.Name }] });
        Add(
            "device",
            new Device
            {
                DeviceName = [new Device.DeviceNameComponent { Name = "Radialis", Type = DeviceNameType.ModelName }],
                Type = new CodeableConcept
                {
                    Text = "Cuffless blood-pressure wearable: a research instrument, not a medical device",
                },
            }
        );
        foreach (IntervalMean reading in stretch.IntervalMeans(history, intervalS))
        {
            if (reading is { Sbp: { } sbp, Dbp: { } dbp })
            {
                Observation pressure = Vital(
                    reading,
                    "bp",
                    "85354-9",
                    "Blood pressure panel with all children optional",
                    "Cuffless estimate from the pulse, calibrated with a cuff"
                );
                pressure.Component =
                [
                    Pressure("8480-6", "Systolic blood pressure", sbp),
                    Pressure("8462-4", "Diastolic blood pressure", dbp),
                ];
                pressure.Note =
                [
                    new Annotation
                    {
                        Text = string.Create(
                            CultureInfo.InvariantCulture,
                            $"The mean of {reading.Minutes} minutes. Expected error (SD): {reading.SbpSd:F0}/{reading.DbpSd:F0} mmHg."
                        ),
                    },
                ];
                Add($"bp {reading.Span}", pressure);
            }

            if (reading.HeartRate is { } rate)
            {
                Observation pulse = Vital(
                    reading,
                    "heartrate",
                    "8867-4",
                    "Heart rate",
                    "Mean of beat intervals from a cuffless wearable"
                );
                pulse.Value = new Quantity
                {
                    Value = (decimal)Math.Round(rate),
                    Unit = "beats/minute",
                    System = Ucum,
                    Code = "/min",
                };
                Add($"rate {reading.Span}", pulse);
            }
        }

        writer.Write("\n]}\n");
        return count - 2;
    }

    private static Observation.ComponentComponent Pressure(string code, string name, double mmHg) =>
        new()
        {
            Code = new CodeableConcept(Loinc, code, name, name),
            Value = new Quantity
            {
                Value = (decimal)Math.Round(mmHg),
                Unit = "mmHg",
                System = Ucum,
                Code = "mm[Hg]",
            },
        };

    private Observation Vital(IntervalMean reading, string profile, string code, string name, string method)
    {
        FhirDateTime Time(double utcS) => new(history.Local(utcS).ToDateTimeOffset());
        string[] sources = history.SourcesIn(reading.Span);
        string? caveat =
            sources.Contains(Sources.Simulated) ? "simulated data"
            : sources.Contains(Sources.Replay) ? "a replayed recording"
            : null;
        return new Observation
        {
            Meta = new Meta
            {
                Profile = [Profiles + profile],
                Security = caveat is null
                    ? []
                    : [new Coding("http://terminology.hl7.org/CodeSystem/v3-ActReason", "HTEST", "test health data")],
            },
            Status = ObservationStatus.Final,
            Category =
            [
                new CodeableConcept(
                    "http://terminology.hl7.org/CodeSystem/observation-category",
                    "vital-signs",
                    "Vital Signs",
                    "Vital Signs"
                ),
            ],
            Code = new CodeableConcept(Loinc, code, name, name),
            Subject = new ResourceReference(Url("wearer")),
            Device = new ResourceReference(Url("device"), "Radialis, cuffless"),
            Effective = new Hl7.Fhir.Model.Period(Time(reading.Span.FromS), Time(reading.Span.UntilS)),
            Method = new CodeableConcept { Text = caveat is null ? method : $"{method}; {caveat}" },
        };
    }

    // The same interval has the same address in every export, so that a receiver can tell a repeat.
    private string Url(string key)
    {
        byte[] hash = SHA256.HashData(
            Encoding.UTF8.GetBytes(
                $"{history.WearPeriods.Select(wearing => wearing.Device.Uid).FirstOrDefault()} {history.Wearer.Name} {key}"
            )
        );
        (hash[6], hash[8]) = ((byte)((hash[6] & 0x0F) | 0x80), (byte)((hash[8] & 0x3F) | 0x80));
        return $"urn:uuid:{new Guid(hash.AsSpan(0, 16), bigEndian: true)}";
    }
}
