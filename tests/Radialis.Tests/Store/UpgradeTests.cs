using Radialis.Store;

namespace Radialis.Tests.Store;

public sealed class UpgradeTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Db => _scratch["s.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_upgrade_that_is_stopped_at_every_step_ends_with_what_a_new_store_has()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", hours: 60, hour => 120 + (int)hour);
        Command.Succeed("calibrate", "150/95", "--at", "2026-01-10T09:00Z", "--offline", "--db", Db);
        string expected = Means();
        MakeVersion1();

        var shares = new List<double>();
        while (!TryOpenUntilSecondReport(shares)) { }

        // Of 60 hours, each opening has committed another 24.
        Assert.Equal([0, 24 / 60.0, 0, 24 / 36.0, 0], shares);
        Assert.Contains(",150.0,95.0,", expected, StringComparison.Ordinal);
        Assert.Equal(expected, Means());
    }

    [Fact]
    public void Readings_that_were_all_removed_before_the_upgrade_leave_no_pressure()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", hours: 1, _ => 120);
        MakeVersion1();
        Assert.Equal("120.0", Command.Rows(Means())[0]["sbp"]);

        Command.Succeed("calibrate", "150/95", "--at", "2026-01-10T07:30Z", "--offline", "--db", Db);
        Command.Succeed("calibrate", "--remove", "1", "--offline", "--db", Db);
        MakeVersion1();

        Assert.Equal("", Command.Rows(Means())[0]["sbp"]);
    }

    [Fact]
    public void Hours_that_an_older_release_goes_on_writing_get_their_pulses_at_the_next_opening()
    {
        Days.Store(Db, "2026-01-10T08:00+01:00", hours: 2, _ => 120);
        using (Database database = Database.Open(Db, create: false))
        {
            database.Execute("UPDATE hours SET minutes = minutes WHERE hour = 1");
            Assert.Equal(1, Assert.Single(new HourTable(database).WithoutPulses()).Hour);
        }

        using Database reopened = Database.Open(Db, create: false);
        Assert.Empty(new HourTable(reopened).WithoutPulses());
    }

    private bool TryOpenUntilSecondReport(List<double> shares)
    {
        try
        {
            Database.Open(Db, create: false, Report).Dispose();
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }

        void Report(double share)
        {
            shares.Add(share);
            if (share > 0)
            {
                throw new OperationCanceledException();
            }
        }
    }

    private void MakeVersion1()
    {
        using Database database = Database.Open(Db, create: false);
        database.Execute(
            """
            ALTER TABLE stand_tests DROP COLUMN device_id;
            ALTER TABLE stand_tests DROP COLUMN stood;
            ALTER TABLE stand_tests DROP COLUMN lying_sbp;
            ALTER TABLE stand_tests DROP COLUMN lying_dbp;
            ALTER TABLE stand_tests DROP COLUMN one_minute_sbp;
            ALTER TABLE stand_tests DROP COLUMN one_minute_dbp;
            ALTER TABLE stand_tests DROP COLUMN three_minutes_sbp;
            ALTER TABLE stand_tests DROP COLUMN three_minutes_dbp;
            ALTER TABLE stand_tests DROP COLUMN end_sbp;
            ALTER TABLE stand_tests DROP COLUMN end_dbp;
            DROP TABLE boots;
            DROP TABLE handovers;
            DROP TABLE wearer_tags;
            ALTER TABLE clock_anchors DROP COLUMN trust;
            ALTER TABLE cuff_readings DROP COLUMN boot;
            ALTER TABLE cuff_readings DROP COLUMN time_us;
            ALTER TABLE cuff_readings DROP COLUMN pinned;
            ALTER TABLE nights DROP COLUMN source;
            ALTER TABLE nights DROP COLUMN sleep;
            ALTER TABLE devices DROP COLUMN calibration_checksum;
            ALTER TABLE devices DROP COLUMN calibration_seq;
            ALTER TABLE devices DROP COLUMN author;
            ALTER TABLE devices DROP COLUMN insists;
            ALTER TABLE devices DROP COLUMN wearers_seen;
            DROP TRIGGER pulses_of_new_hour;
            DROP TRIGGER pulses_of_changed_hour;
            DROP TRIGGER note_removed_reading;
            DROP TABLE hour_pulses;
            ALTER TABLE cuff_readings DROP COLUMN confirmed;
            ALTER TABLE wearers DROP COLUMN removed_reading;
            PRAGMA user_version = 1
            """
        );
    }

    private string Means() => Command.Succeed("export", "--every", "60", "--db", Db).Out;
}
