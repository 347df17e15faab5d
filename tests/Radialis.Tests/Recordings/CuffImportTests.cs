using System.IO.Compression;
using System.Text;
using NodaTime;
using Radialis.Core;
using Radialis.Recordings.Cuff;

namespace Radialis.Tests.Recordings;

public sealed class CuffImportTests : IDisposable
{
    internal const string Typed =
        "My readings\n\n"
        + "Day;Time;BP;Note\n"
        + "03/04/2025;8:05;122/78;\n"
        + "on holiday\n"
        + "13/04/2025;9:30 pm;131 / 85 mmHg;=tired\n"
        + "Average;;126/81\n";

    internal const string Apple = $"""
        <?xml version="1.0" encoding="UTF-8"?>
        <!DOCTYPE HealthData [ <!ELEMENT HealthData (Record|Correlation)*> <!ATTLIST broken> ]>
        <HealthData locale="en_GB">
         <Record type="HKQuantityTypeIdentifierHeartRate" unit="count/min" startDate="{FirstTime}" value="60"/>
         <Record type="{Systolic}" unit="mmHg" startDate="{FirstTime}" value="122"/>
         <Record type="{Systolic}" unit="mmHg" startDate="{SecondTime}" value="131"/>
         <Record type="{Diastolic}" unit="mmHg" startDate="{SecondTime}" value="85"/>
         <Correlation type="HKCorrelationTypeIdentifierBloodPressure">
          <Record type="{Diastolic}" unit="mmHg" startDate="{FirstTime}" value="78"/>
          <Record type="{Systolic}" unit="mmHg" startDate="{FirstTime}" value="122"/>
         </Correlation>
        </HealthData>
        """;

    private const string Systolic = "HKQuantityTypeIdentifierBloodPressureSystolic";
    private const string Diastolic = "HKQuantityTypeIdentifierBloodPressureDiastolic";
    private const string FirstTime = "2025-04-03 08:05:00 +0200";
    private const string SecondTime = "2025-04-13 15:30:00 -0400";

    private const string Japanese =
        "測定日,タイムゾーン,最高血圧（mmHg）,最低血圧（mmHg）,脈拍（bpm）,機種\n"
        + "2025/04/03 15:05,Asia/Tokyo,122,78,,HEM\n"
        + "2025/04/13 21:30,Europe/Berlin,131,85,70,HEM\n";

    private static readonly DateTimeZone Berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
    private static readonly (Instant Time, double Sbp, double Dbp)[] Expected =
    [
        (Instant.FromUtc(2025, 4, 3, 6, 5), 122, 78),
        (Instant.FromUtc(2025, 4, 13, 19, 30), 131, 85),
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        "Date,Time,Systolic (mmHg),Diastolic (mmHg),Pulse (bpm),Symptoms,Consumed,TruRead,Notes\n"
            + "Apr 13 2025,21:30,131,85,70,-,-,-,-\n"
            + "Apr 3 2025,08:05,122,78,60,-,-,-,-\n"
    )]
    [InlineData(
        "Date,Time,Systolic (mmHg),Diastolic (mmHg),Pulse (bpm),Notes\n"
            + "\"Apr 3, 2025\",8:05 AM,122,78,60,\n"
            + "\"Apr 13, 2025\",9:30\u202fPM,131,85,70,\"two\nlines\"\n"
    )]
    [InlineData(
        "Date,\"Heart rate\",Systolic,Diastolic,Comments\n"
            + "\"2025-04-13 21:30:00\",70,131,85,\n"
            + "\"2025-04-05 10:00:00\",66,,,\n"
            + "\"2025-04-03 08:05:00\",60,122,78,\n"
    )]
    [InlineData(
        "User details\n"
            + "Date of birth;01.01.1970\n\n"
            + "Blood pressure\n"
            + "Date;Time;Sys;Dia;Pulse\n"
            + "03.04.2025;08:05;122;78;60\n"
            + "13.04.2025;21:30;131;85;70\n\n"
            + "Weight\n"
            + "Date;Time;kg;BMI\n"
            + "04.04.2025;07:00;101,5;31\n"
    )]
    [InlineData(
        "BLUTDRUCK\n"
            + "Datum;Uhrzeit;Sys;Dia;Puls;MAD;Manuell hinzugefügt\n"
            + "03.04.2025;08:05;122;78;60;93;Nein\n"
            + "13.04.2025;21:30;131;85;70;100;Ja\n"
            + "MAD = Mittlerer arterieller Druck\n"
    )]
    [InlineData("04/03/2025 08:05\t122/78\n04/13/2025 21:30\t131/85\n")]
    [InlineData(Japanese)]
    [InlineData(Typed)]
    [InlineData(Apple)]
    public void Every_export_gives_the_same_two_readings(string text) =>
        Assert.Equal(Expected, Read(_scratch.Write("a.csv", text)));

    [Fact]
    public void So_do_Shift_JIS_and_a_zip_from_Apple_Health()
    {
        using (ZipArchive zip = ZipFile.Open(_scratch["export.zip"], ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(_scratch.Write("x.xml", Apple), "apple_health_export/export.xml");
        }

        byte[] shiftJis = CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes(Japanese);

        Assert.Equal(Expected, Read(_scratch["export.zip"]));
        Assert.Equal(Expected, Read(_scratch.Write("a.csv", shiftJis)));
    }

    [Theory]
    [InlineData("date,bp\n03/04/2025 08:05,122/78\n", "--date-order dmy or mdy")]
    [InlineData("date,bp\n25/04/13 08:05,122/78\n", "--date-order dmy or ymd")]
    [InlineData("date,bp\n13/04/2025 08:05,122/78\n04/14/2025 08:05,122/78\n", "line 3")]
    [InlineData("date,bp\n2025-04-03,122/78\n", "time of day")]
    [InlineData("date,bp\n2025-04-03 08:05 PST,122/78\n", "time of day")]
    [InlineData("date,bp\n2025-04-03 08:05,122\n", "line 2")]
    [InlineData("date,bp\nditto,122/78\n2025-04-03 08:05,122/78\n", "'ditto'")]
    [InlineData("date,sys,dia,sys,dia\n2025-04-03 08:05,122,78,124,79\n", "several readings")]
    [InlineData("weight\n80\n", "no columns of cuff readings")]
    [InlineData("<?xml version=\"1.0\"?><HealthData><Record", "cut short")]
    public void What_is_unclear_is_asked_and_never_guessed(string text, string saying)
    {
        string path = _scratch.Write("a.csv", text);

        Refusal.AssertSays(saying, () => Read(path));
    }

    [Fact]
    public void The_order_can_be_given_and_an_hour_that_came_twice_is_left_out_aloud()
    {
        string path = _scratch.Write("a.csv", "date,bp\n04/03/2025 08:05,122/78\n2025-10-26 02:30,120/80\n");

        CuffImport import = CuffImport.Read(path, Berlin, DateOrder.Mdy);

        Assert.Equal(Expected[0].Time, Assert.Single(import.Readings).Time);
        Assert.Contains("line 3", Assert.Single(import.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Importing_twice_adds_nothing_and_a_bad_file_stores_nothing()
    {
        const string Sheet = "date,bp\n2025-04-03 08:05,122/78\n2025-04-03 08:05,125/79\n";
        string[] store = ["--db", _scratch["s.db"], "--offline"];
        Command.Succeed("demo", "--hours", "0.1", "--no-serve", "--db", _scratch["s.db"]);
        string[] Import(string text) => ["calibrate", "--from", _scratch.Write("a.csv", text), .. store];
        void AssertImports(string text, string saying) =>
            Assert.StartsWith(saying, Command.Succeed(Import(text)).Out, StringComparison.Ordinal);

        Command.Run(Import(Sheet + "2025-04-04 08:05,78/122\n")).AssertFails(1, "line 4: 78/122");
        AssertImports(Sheet, "Read 2 readings, of which 2 were new");
        AssertImports(Sheet + "2025-04-03 08:05,119/77\n", "Read 3 readings, of which 1 were new");
        AssertImports(Sheet, "Read 2 readings, of which 0 were new");
    }

    [Fact]
    public void Cuff_readings_come_in_time_order()
    {
        string path = _scratch.Write("c.csv", "DBP;SBP (mmHg);time_s\n77;131,5;90\n80;120;30\n");

        List<CuffRow> rows = CuffTable.Read(path);

        CuffRow[] expected = [new(TimeS: 30, Sbp: 120, Dbp: 80, Line: 3), new(TimeS: 90, Sbp: 131.5, Dbp: 77, Line: 2)];
        Assert.Equal(expected, rows);
    }

    private static (Instant, double, double)[] Read(string path) =>
        [.. CuffImport.Read(path, Berlin).Readings.Select(reading => (reading.Time, reading.Sbp, reading.Dbp))];
}
