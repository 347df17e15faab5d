using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Hl7.Fhir.Model;
using Radialis.Analysis.Days;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Reporting.Export;

/// <summary>Makes the resources of one wearer's <see cref="FhirBundle"/>, and their addresses.</summary>
internal sealed class FhirResources(History history)
{
    public const string WearerKey = "wearer";
    public const string DeviceKey = "device";

    private const string LoincSystem = "http://loinc.org";
    private const string UcumSystem = "http://unitsofmeasure.org";
    private const string ReasonSystem = "http://terminology.hl7.org/CodeSystem/v3-ActReason";
    private const string CategorySystem = "http://terminology.hl7.org/CodeSystem/observation-category";
    private const string Profiles = "http://hl7.org/fhir/StructureDefinition/";

    private string Basis =>
        history.Basis == PressureBasis.Hindsight ? " before and after" : " beforehand, as the device logged it";

    public static Device Wearable() =>
        new()
        {
            DeviceName = [new Device.DeviceNameComponent { Name = "Radialis", Type = DeviceNameType.ModelName }],
            Type = new CodeableConcept
            {
                Text = "Cuffless blood-pressure wearable: a research instrument, not a medical device",
            },
        };

    public Patient Wearer() => new() { Name = [new HumanName { Text = history.Wearer.Name }] };

    public Observation BloodPressure(IntervalMean mean, double sbp, double dbp)
    {
        Observation observation = VitalSign(
            mean,
            profile: "bp",
            Loinc("85354-9", "Blood pressure panel with all children optional"),
            method: $"Cuffless estimate from the pulse, calibrated with a cuff{Basis}"
        );
        observation.Component =
        [
            Pressure(Loinc("8480-6", "Systolic blood pressure"), sbp),
            Pressure(Loinc("8462-4", "Diastolic blood pressure"), dbp),
        ];
        string note = string.Create(
            CultureInfo.InvariantCulture,
            $"The mean of {mean.Minutes} minutes. Expected error (SD): {mean.SbpSd:F0}/{mean.DbpSd:F0} mmHg."
        );
        observation.Note = [new Annotation { Text = note }];
        return observation;
    }

    public Observation HeartRate(IntervalMean mean, double beatsPerMinute)
    {
        Observation observation = VitalSign(
            mean,
            profile: "heartrate",
            Loinc("8867-4", "Heart rate"),
            method: "Mean of beat intervals from a cuffless wearable"
        );
        observation.Value = WholeQuantity(beatsPerMinute, unit: "beats/minute", ucumCode: "/min");
        return observation;
    }

    /// <summary>The same key has the same address in every export, so that a receiver can tell a repeat.</summary>
    public string Url(string key)
    {
        long firstDeviceUid = history.WearPeriods.Select(period => period.Device.Uid).FirstOrDefault();
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{firstDeviceUid} {history.Wearer.Name} {key}"));

        // These bits mark a UUID of version 8, in the standard variant.
        hash[6] = (byte)((hash[6] & 0x0F) | 0x80);
        hash[8] = (byte)((hash[8] & 0x3F) | 0x80);
        return $"urn:uuid:{new Guid(hash.AsSpan(0, 16), bigEndian: true)}";
    }

    private static CodeableConcept Loinc(string code, string name) => new(LoincSystem, code, name, name);

    private static Observation.ComponentComponent Pressure(CodeableConcept code, double mmHg) =>
        new() { Code = code, Value = WholeQuantity(mmHg, unit: "mmHg", ucumCode: "mm[Hg]") };

    private static Quantity WholeQuantity(double value, string unit, string ucumCode) =>
        new()
        {
            Value = (decimal)Math.Round(value),
            Unit = unit,
            System = UcumSystem,
            Code = ucumCode,
        };

    private Observation VitalSign(IntervalMean mean, string profile, CodeableConcept code, string method)
    {
        string? caveat = Caveat(history.SourcesIn(mean.Span));
        List<Coding> security = caveat is null ? [] : [new Coding(ReasonSystem, "HTEST", "test health data")];
        return new Observation
        {
            Meta = new Meta { Profile = [Profiles + profile], Security = security },
            Status = ObservationStatus.Final,
            Category = [new CodeableConcept(CategorySystem, "vital-signs", "Vital Signs", "Vital Signs")],
            Code = code,
            Subject = new ResourceReference(Url(WearerKey)),
            Device = new ResourceReference(Url(DeviceKey), "Radialis, cuffless"),
            Effective = new Hl7.Fhir.Model.Period(LocalTime(mean.Span.FromS), LocalTime(mean.Span.UntilS)),
            Method = new CodeableConcept { Text = caveat is null ? method : $"{method}; {caveat}" },
        };
    }

    /// <returns>Null when all the data come from a device that was worn.</returns>
    private static string? Caveat(string[] sources)
    {
        if (sources.Contains(Sources.Simulated))
        {
            return "simulated data";
        }

        return sources.Contains(Sources.Replay) ? "a replayed recording" : null;
    }

    private FhirDateTime LocalTime(double utcS) => new(history.Local(utcS).ToDateTimeOffset());
}
