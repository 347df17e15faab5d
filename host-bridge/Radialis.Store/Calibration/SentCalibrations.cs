namespace Radialis.Store.Calibration;

/// <summary>What a store last did about a device's calibration.</summary>
/// <param name="Description">What the one that it sent was made from. Empty if it has none on the device.</param>
/// <param name="Checksum">Of that one. 0 if there is none, or an older release sent it.</param>
/// <param name="Seq">The device logged it at or after this number.</param>
/// <param name="Author">The store's number in the stamps that it sends. 0 until it needs one.</param>
/// <param name="Insists">Whether the store is a backup that has not been synced yet, and so outranks any other.</param>
internal sealed record SentCalibration(string Description, int Checksum, int Seq, int Author, bool Insists)
{
    /// <summary>The description that says that the device's calibration is a former wearer's.</summary>
    public const string ToBeWithdrawn = "withdrawn";
}

internal sealed class SentCalibrations(Database database)
{
    public SentCalibration Of(StoredDevice device)
    {
        const string Sql = """
            SELECT calibration, calibration_checksum, calibration_seq, author, insists
            FROM devices
            WHERE id = @deviceId
            """;
        static SentCalibration Read(Row row) =>
            new(
                Description: row.Text("calibration"),
                Checksum: row.Int("calibration_checksum"),
                Seq: row.Int("calibration_seq"),
                Author: row.Int("author"),
                Insists: row.Bool("insists")
            );

        return database.QueryFirst(Sql, Read, ("@deviceId", device.Id));
    }

    public void Save(StoredDevice device, SentCalibration sent)
    {
        const string Sql = """
            UPDATE devices
            SET calibration = @description,
                calibration_checksum = @checksum,
                calibration_seq = @seq,
                author = @author,
                insists = @insists
            WHERE id = @deviceId
            """;
        database.ExecuteAndCommit(
            Sql,
            ("@deviceId", device.Id),
            ("@description", sent.Description),
            ("@checksum", sent.Checksum),
            ("@seq", sent.Seq),
            ("@author", sent.Author),
            ("@insists", sent.Insists)
        );
    }

    public void Clear(StoredDevice device) => Save(device, Of(device) with { Description = "", Checksum = 0 });

    /// <summary>Has the next sync withdraw whatever the device holds.</summary>
    public void MarkForWithdrawal(StoredDevice device) =>
        Save(device, Of(device) with { Description = SentCalibration.ToBeWithdrawn, Checksum = 0 });

    /// <summary>Marks a backup. It is no transaction, which would give the backup side files.</summary>
    public void InsistOnAll() => database.Execute("UPDATE devices SET insists = 1");
}
