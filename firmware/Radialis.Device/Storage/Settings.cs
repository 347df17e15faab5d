using System;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device.Storage;

/// <summary>
/// What the device keeps besides its log. It lives in the log's flash chip, which a firmware update never touches.
/// </summary>
internal sealed class Settings
{
    /// <summary>How many bytes <see cref="Invent"/> takes.</summary>
    public const int RandomBytes = 10;

    /// <summary>Where in <see cref="Calibration"/> its stamp lies: last, so that the record can grow.</summary>
    public const int StampAt = CalibrationRoom - CalibrationStamp.Size;

    private const int HighestPasskey = 999_999;

    private const int CalibrationStart = PageRing.PayloadStart + 16;
    private const int CalibrationRoom = 160;
    private const int ArmLengthAt = CalibrationStart + CalibrationRoom;
    private const int OptionsAt = ArmLengthAt + 1;
    private const int WearersAt = OptionsAt + 1;
    private const int ReversedBit = 1 << 0;
    private const int IntervalModeBit = 1 << 1;

    /// <summary>48 random bits.</summary>
    public long Id;

    /// <summary>Six random digits.</summary>
    public int Passkey;

    public int Boot;
    public int AcknowledgedSeq;

    /// <summary>Pairing attempts since the last that succeeded.</summary>
    public int Guesses;

    /// <summary>From the shoulder to the wrist.</summary>
    public int ArmLengthCm = ArmTracker.UsualArmCm;
    public bool Reversed;
    public bool IntervalMode;

    /// <summary>A calibration record and its stamp, or zeros.</summary>
    public readonly byte[] Calibration = new byte[CalibrationRoom];

    public readonly WearerList Wearers = new();

    /// <summary>Raised by whoever changes a field and wants it stored.</summary>
    public int Revision;

    public int StoredRevision;

    public bool HasCalibration() => Record.KindAt(Calibration, 0) == RecordKind.Calibration;

    /// <summary>Makes a new identity from random bytes.</summary>
    public void Invent(byte[] random)
    {
        // Never 0, which tells a bridge that the flash does not work.
        int bit = 0;
        Id = BitCursor.ReadLong(random, ref bit, 48) | 1;

        // Not 000000, which is the first thing anyone tries.
        Passkey = 1 + (int)(BitCursor.ReadLong(random, ref bit, 32) % HighestPasskey);
    }

    public void Pack(byte[] page)
    {
        Array.Clear(page, 0, page.Length);
        int bit = BitCursor.Write(page, PageRing.PayloadStart * 8, 48, Id);
        bit = BitCursor.Write(page, bit, 24, Passkey);
        bit = BitCursor.Write(page, bit, 16, Boot);
        bit = BitCursor.Write(page, bit, 32, AcknowledgedSeq);
        BitCursor.Write(page, bit, 8, Guesses);
        Array.Copy(Calibration, 0, page, CalibrationStart, CalibrationRoom);
        page[ArmLengthAt] = (byte)ArmLengthCm;
        page[OptionsAt] = (byte)((Reversed ? ReversedBit : 0) | (IntervalMode ? IntervalModeBit : 0));
        Wearers.Write(page, WearersAt);
    }

    public void Unpack(byte[] page)
    {
        int bit = PageRing.PayloadStart * 8;
        Id = BitCursor.ReadLong(page, ref bit, 48);
        Passkey = BitCursor.Read(page, ref bit, 24);
        Boot = BitCursor.Read(page, ref bit, 16);
        AcknowledgedSeq = BitCursor.Read(page, ref bit, 32);
        Guesses = BitCursor.Read(page, ref bit, 8);
        Array.Copy(page, CalibrationStart, Calibration, 0, CalibrationRoom);
        ArmLengthCm = FixedMath.Clamp(page[ArmLengthAt], DeviceOptions.ShortestArmCm, DeviceOptions.LongestArmCm);
        Reversed = (page[OptionsAt] & ReversedBit) != 0;
        IntervalMode = (page[OptionsAt] & IntervalModeBit) != 0;
        Wearers.TryRead(page, WearersAt, PageRing.PayloadEnd - WearersAt);
    }
}
