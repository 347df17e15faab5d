using Radialis.Core;

namespace Radialis.Store;

/// <summary>A beat as it was logged, and the same beat with the pressure that is to be shown for it.</summary>
internal readonly record struct RevisedBeat(StoredBeat Logged, Beat Shown);
