using Radialis.Bridge.Link;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Bridge.Calibration;

/// <summary>The calibration that a device holds, as far as it can tell.</summary>
/// <param name="Checksum">0 if it has none. Null if it has one, and its firmware is too old to say which.</param>
/// <param name="Author">From its stamp. 0 if an older bridge sent it, or older firmware took it.</param>
/// <param name="ReadingUtcS">When its latest cuff reading was taken, if that is known.</param>
internal sealed record HeldCalibration(int? Checksum, int Author = 0, double? ReadingUtcS = null)
{
    public static HeldCalibration None { get; } = new(Checksum: 0);

    public bool Exists => Checksum != 0;

    /// <param name="holdings">Null from older firmware.</param>
    /// <param name="client">Asked in that case.</param>
    public static HeldCalibration Of(Holdings? holdings, DeviceClient client)
    {
        if (holdings is null)
        {
            return client.GetStatus().GetValueOrDefault(StatusField.Calibrated) == 0 ? None : new(Checksum: null);
        }

        CalibrationStamp stamp = holdings.Stamp;
        return new(holdings.CalibrationChecksum, stamp.Author, stamp.Author == 0 ? null : stamp.ReadingUtcS);
    }

    public static int ChecksumOf(CalibrationRecord calibration)
    {
        byte[] bytes = new byte[CalibrationRecord.Size];
        calibration.Write(bytes, 0);
        return CalibrationRecord.ChecksumAt(bytes, 0);
    }

    /// <summary>Fills in what the device could not say, from the last calibration that it logged.</summary>
    /// <param name="database">A store that has just pulled the log.</param>
    /// <param name="device">Whose.</param>
    /// <param name="fromSeq">No earlier record can be the one.</param>
    public HeldCalibration WithLog(Database database, StoredDevice device, int fromSeq)
    {
        if (!Exists || ReadingUtcS is not null)
        {
            return this;
        }

        LoggedCalibration? logged = new RecordStore(database).Calibrations(device, fromSeq).LastOrDefault();
        if (logged is null || (Checksum is not null && Checksum != ChecksumOf(logged.Calibration)))
        {
            return this;
        }

        double? loggedS = new Clocks(database).TimeLine(device).UtcS(logged.Boot, logged.Calibration.TimeUs);
        return this with { Checksum = ChecksumOf(logged.Calibration), ReadingUtcS = loggedS - logged.Calibration.AgeS };
    }
}
