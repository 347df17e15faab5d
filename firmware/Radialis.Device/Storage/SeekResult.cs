namespace Radialis.Device.Storage;

/// <summary>How far <see cref="RecordLog.Seek"/> has got.</summary>
internal enum SeekResult
{
    /// <summary>Ask again for the same record.</summary>
    Searching,

    /// <summary><see cref="RecordLog.FoundPage"/> holds the record.</summary>
    Found,

    /// <summary>
    /// It was overwritten, or its page is spoiled. <see cref="RecordLog.MissingUntilSeq"/> is the next number worth
    /// asking for.
    /// </summary>
    Missing,
}
