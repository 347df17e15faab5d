using Firely.Fhir.Validation;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Hl7.Fhir.Specification.Source;
using Hl7.Fhir.Specification.Terminology;
using NodaTime;

namespace Radialis.Tests.Reporting;

public sealed class ExportTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void FHIR_passes_the_standard_profiles_in_a_validator_that_can_fail()
    {
        Days.Ordinary(Db, "<b>\"Sample\"</b>");
        Validator validator = CreateValidator();

        string json = Export("--format", "fhir", "--from", "2026-01-10T22:30", "--to", "2026-01-10T23:30");

        var bundle = new FhirJsonDeserializer().Deserialize<Bundle>(json);
        Observation[] observations = [.. bundle.Entry.Select(entry => entry.Resource).OfType<Observation>()];
        Observation[] pressures = [.. observations.Where(IsPressure)];
        Assert.Equal([140, 90, 140, 90, 120, 70, 120, 70], pressures.SelectMany(ComponentValues));
        Assert.Equal(8, observations.Length);
        Assert.Equal("2026-01-10T22:45:00+01:00", ((Hl7.Fhir.Model.Period)observations[0].Effective!).End);
        foreach (Observation observation in observations)
        {
            Assert.Matches("(?i)cuffless.*simulated", observation.Method!.Text);
            AssertValid(validator.Validate(observation, ProfileOf(observation)));
        }

        AssertValid(validator.Validate(bundle));

        // The validator can fail: a pressure without its diastolic part does.
        pressures[0].Component.RemoveAt(1);
        Assert.False(validator.Validate(pressures[0], "http://hl7.org/fhir/StructureDefinition/bp").Success);
    }

    [Fact]
    public void A_range_that_ends_today_includes_today()
    {
        // Up to this minute, whatever the hour.
        Days.Store(Db, $"{DateTimeOffset.UtcNow.AddHours(-1):O}", 1, _ => 120);
        LocalDate today = SystemClock.Instance.GetCurrentInstant().InZone(DateTimeZoneProviders.Tzdb[Days.Zone]).Date;

        string byWord = Export("--from", "yesterday", "--to", "today");
        string byDate = Export("--from", "yesterday", "--to", $"{today:yyyy-MM-dd}");

        Assert.Equal(1800, Command.Rows(byWord).Count);
        Assert.Equal(1800, Command.Rows(byDate).Count);
    }

    [Fact]
    public void Means_keep_a_name_and_a_note_from_being_a_formula()
    {
        Days.Ordinary(Db, "=1+1");
        Command.Succeed("note", "=HYPERLINK(\"x\"), <b>", "--at", "2026-01-11T03:10", "--db", Db);

        string[] lines = Export("--every", "30", "--from", "2026-01-11T03:00", "--to", "2026-01-11T03:30").Split('\n');

        Assert.Equal(
            "2026-01-11T03:00:00.000+01:00,2026-01-11T03:30:00.000+01:00,30,105.0,55.0,8.0,5.0,60.0,20.0,1,"
                + "'=1+1,simulated,\"'=HYPERLINK(\"\"x\"\"), <b>\",device_only",
            lines[1]
        );
        Command.Run("export", "--every", "0.5", "--db", Db).AssertFails(2, "from 1 to 1440");
        Command
            .Run("export", "--format", "edf", "--out", _scratch["x.edf"], "--db", Db)
            .AssertFails(2, "radialis record");
    }

    [Fact]
    public void Export_explains_what_it_cannot_do()
    {
        string textFile = _scratch.Write("text.db", new string('x', 500));

        Command.Run("export", "--db", _scratch["none.db"]).AssertFails(1, "There is no store");
        Command.Run("export", "--db", textFile).AssertFails(1, "not a Radialis store");
        Command.Run("export", "--format", "pdf").AssertFails(2, "csv");

        Assert.Equal([textFile], Directory.GetFiles(_scratch.Folder));
    }

    private static string? ProfileOf(Observation observation) => observation.Meta!.Profile.Single();

    private static bool IsPressure(Observation observation) =>
        ProfileOf(observation)!.EndsWith("/bp", StringComparison.Ordinal);

    private static IEnumerable<decimal> ComponentValues(Observation observation) =>
        observation.Component.Select(component => ((Quantity)component.Value!).Value!.Value);

    private static void AssertValid(OperationOutcome outcome) => Assert.True(outcome.Success, $"{outcome}");

    private Validator CreateValidator()
    {
        string specification = Path.Combine(AppContext.BaseDirectory, "specification.zip");
        var resolver = new CachedResolver(new ZipSource(specification, _scratch["specification"]));
        return new Validator(resolver, new LocalTerminologyService(resolver));
    }

    private string Export(params string[] options) => Command.Succeed(["export", .. options, "--db", Db]).Out;
}
