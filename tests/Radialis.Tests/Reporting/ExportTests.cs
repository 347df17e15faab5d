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
        var bundle = new FhirJsonDeserializer().Deserialize<Bundle>(
            Command
                .Succeed(
                    "export",
                    "--format",
                    "fhir",
                    "--from",
                    "2026-01-10T22:30",
                    "--to",
                    "2026-01-10T23:30",
                    "--db",
                    Db
                )
                .Out
        );
        var resolver = new CachedResolver(
            new ZipSource(Path.Combine(AppContext.BaseDirectory, "specification.zip"), _scratch["specification"])
        );
        var validator = new Validator(resolver, new LocalTerminologyService(resolver));
        Observation[] all = [.. bundle.Entry.Select(entry => entry.Resource).OfType<Observation>()];
        Observation[] pressures =
        [
            .. all.Where(one => one.Meta!.Profile.Single()!.EndsWith("/bp", StringComparison.Ordinal)),
        ];

        Assert.Equal(
            [140, 90, 140, 90, 120, 70, 120, 70],
            pressures.SelectMany(one => one.Component).Select(part => ((Quantity)part.Value!).Value!.Value)
        );
        Assert.Equal((8, "2026-01-10T22:45:00+01:00"), (all.Length, ((Hl7.Fhir.Model.Period)all[0].Effective!).End));
        Assert.All(all, one => Assert.Matches("(?i)cuffless.*simulated", one.Method!.Text));
        Assert.All(all, one =>
            Assert.True(
                validator.Validate(one, one.Meta!.Profile.Single()) is { Success: true },
                $"{validator.Validate(one, one.Meta!.Profile.Single())}"
            )
        );
        Assert.True(validator.Validate(bundle).Success, $"{validator.Validate(bundle)}");
        pressures[0].Component.RemoveAt(1);
        Assert.False(validator.Validate(pressures[0], "http://hl7.org/fhir/StructureDefinition/bp").Success);
    }

    [Fact]
    public void A_range_that_ends_today_includes_today()
    {
        // Up to this minute, whatever the hour.
        Days.Store(Db, $"{DateTimeOffset.UtcNow.AddHours(-1):O}", 1, _ => 120);

        Assert.All(
            [
                "today",
                $"{SystemClock.Instance.GetCurrentInstant().InZone(DateTimeZoneProviders.Tzdb[Days.Zone]).Date:yyyy-MM-dd}",
            ],
            last =>
                Assert.Equal(
                    1800,
                    Command.Rows(Command.Succeed("export", "--from", "yesterday", "--to", last, "--db", Db).Out).Count
                )
        );
    }

    [Fact]
    public void Means_keep_a_name_and_a_note_from_being_a_formula()
    {
        Days.Ordinary(Db, "=1+1");
        Command.Succeed("note", "=HYPERLINK(\"x\"), <b>", "--at", "2026-01-11T03:10", "--db", Db);

        string[] lines = Command
            .Succeed("export", "--every", "30", "--from", "2026-01-11T03:00", "--to", "2026-01-11T03:30", "--db", Db)
            .Out.Split('\n');

        Assert.Equal(
            "2026-01-11T03:00:00.000+01:00,2026-01-11T03:30:00.000+01:00,30,105.0,55.0,8.0,5.0,60.0,20.0,1,'=1+1,simulated,\"'=HYPERLINK(\"\"x\"\"), <b>\"",
            lines[1]
        );
        Command.Run("export", "--every", "0.5", "--db", Db).AssertFails(2, "from 1 to 1440");
        Command
            .Run("export", "--format", "edf", "--out", _scratch["x.edf"], "--db", Db)
            .AssertFails(2, "radialis record");
    }

    [Fact]
    public void Deleting_takes_only_what_was_named_and_a_backup_still_has_it()
    {
        Days.Ordinary(Days.Ordinary(Db), "Other");
        Command.Succeed("note", "a secret", "--at", "2026-01-11T03:10", "--wearer", "Sample", "--db", Db);
        int Beats(string db, string wearer) =>
            Command.Rows(Command.Succeed("export", "--wearer", wearer, "--db", db).Out).Count;
        string[] day = ["delete", "--from", "2026-01-11", "--to", "2026-01-11", "--wearer", "Sample", "--db", Db];
        Command.Succeed("backup", "--out", _scratch["copy.db"], "--db", Db);
        Command.Run("backup", "--out", _scratch["copy.db"], "--db", Db).AssertFails(1, "already exists");
        Command.Run("delete", "--yes", "--db", Db).AssertFails(2, "Say what to delete");
        Command.Run(day).AssertFails(1, "Add --yes to delete 19,800 beats");

        Command.Succeed([.. day, "--yes"]);

        Assert.Equal(
            (16 * 1800, 27 * 1800, 27 * 1800),
            (Beats(Db, "Sample"), Beats(Db, "Other"), Beats(_scratch["copy.db"], "Sample"))
        );
        Assert.Equal(
            16,
            Command.Rows(Command.Succeed("export", "--every", "60", "--wearer", "Sample", "--db", Db).Out).Count
        );
        Assert.Equal(
            [false, true],
            new[] { Db, _scratch["copy.db"] }.Select(path =>
                File.ReadAllBytes(path).AsSpan().IndexOf("a secret"u8) >= 0
            )
        );
        Command.Succeed("delete", "--wearer", "Other", "--yes", "--db", Db);
        Command.Run("export", "--wearer", "Other", "--db", Db).AssertFails(1, "no wearer 'Other'");
        Assert.Equal(16 * 1800, Beats(Db, "Sample"));
    }
}
