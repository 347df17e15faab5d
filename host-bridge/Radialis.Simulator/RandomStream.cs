namespace Radialis.Simulator;

/// <summary>
/// Each part of a simulation draws from a stream of its own, so that one part's draws never shift another's.
/// Changing a number here changes the log that every seed gives.
/// </summary>
internal static class RandomStream
{
    public const int Entropy = 1;
    public const int Lateness = 2;
    public const int Circulation = 3;
    public const int Skin = 4;
    public const int DayPlan = 5;
    public const int Wrist = 6;
    public const int Dome = 7;
    public const int Shapes = 8;
}
