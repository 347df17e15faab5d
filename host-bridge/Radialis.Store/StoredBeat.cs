using Radialis.Core;

namespace Radialis.Store;

/// <summary>A beat with its wearer, and its time since boot exactly as it was logged.</summary>
internal readonly record struct StoredBeat(Beat Beat, long WearerId, long TimeUs);
