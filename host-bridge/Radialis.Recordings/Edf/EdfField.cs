namespace Radialis.Recordings.Edf;

/// <summary>A field of an EDF header, in bytes. Each holds text, padded with spaces.</summary>
internal readonly record struct EdfField(int Offset, int Width)
{
    /// <summary>The header has one block for the file, and one more for each signal.</summary>
    public const int BlockBytes = 256;

    // The file's fields.
    public static readonly EdfField Version = new(0, 8);
    public static readonly EdfField PatientIdentification = new(8, 80);
    public static readonly EdfField RecordingIdentification = new(88, 80);
    public static readonly EdfField StartDate = new(168, 8);
    public static readonly EdfField StartTime = new(176, 8);
    public static readonly EdfField HeaderBytes = new(184, 8);
    public static readonly EdfField Reserved = new(192, 44);
    public static readonly EdfField DataRecords = new(236, 8);
    public static readonly EdfField RecordDuration = new(244, 8);
    public static readonly EdfField SignalCount = new(252, 4);

    // A signal's fields. These offsets count from the end of the file's block, as if there were one signal.
    public static readonly EdfField Label = new(0, 16);
    public static readonly EdfField TransducerType = new(16, 80);
    public static readonly EdfField PhysicalDimension = new(96, 8);
    public static readonly EdfField PhysicalMinimum = new(104, 8);
    public static readonly EdfField PhysicalMaximum = new(112, 8);
    public static readonly EdfField DigitalMinimum = new(120, 8);
    public static readonly EdfField DigitalMaximum = new(128, 8);
    public static readonly EdfField Prefiltering = new(136, 80);
    public static readonly EdfField SamplesPerRecord = new(216, 8);
    public static readonly EdfField SignalReserved = new(224, 32);

    /// <summary>Where this field of one signal stands. Each field is given for all signals before the next.</summary>
    public EdfField OfSignal(int index, int signalCount) =>
        new(BlockBytes + (Offset * signalCount) + (index * Width), Width);
}
