namespace Radialis.Store;

/// <summary>Where a device's beats came from. The names are stored and exported.</summary>
internal static class Sources
{
    public const string Device = "device";
    public const string Simulated = "simulated";
    public const string Replay = "replay";
}
