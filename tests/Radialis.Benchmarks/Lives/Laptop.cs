using System.Collections.Immutable;

namespace Radialis.Benchmarks.Lives;

/// <summary>What one store should hold. A backup is a copy of the store, and so keeps one of these.</summary>
internal sealed record Expected
{
    /// <summary>Every beat before this number, unless it was deleted.</summary>
    public int PulledSeq { get; init; }

    public ImmutableHashSet<int> DeletedSeqs { get; init; } = [];

    public ImmutableHashSet<string> DeletedPeople { get; init; } = [];

    /// <summary>The truth as the store last heard it. After a killed sync, it may have heard any of several.</summary>
    public ImmutableList<Owners> Owners { get; init; } = [];

    /// <summary>The boots in which it has synced with a clock that was right.</summary>
    public ImmutableHashSet<int> BootsSeenRightly { get; init; } = [];
}

/// <summary>A computer with a store of its own.</summary>
internal sealed class Laptop(string storePath)
{
    public string StorePath => storePath;

    public Expected Expected { get; set; } = new();

    public List<(string Path, Expected Expected)> Backups { get; } = [];

    /// <summary>Whether it has been restored since it last began a sync.</summary>
    public bool IsJustRestored { get; set; }
}
