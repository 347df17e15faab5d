namespace Radialis.Dashboard.Layout;

/// <summary>A view's address, and its name in the header.</summary>
internal sealed record Tab(string Path, string Name)
{
    public static readonly Tab Day = new("/", "Day");
    public static readonly Tab Trends = new("/trends", "Trends");
    public static readonly Tab Live = new("/live", "Live");
    public static readonly Tab Calibration = new("/calibration", "Calibration");
    public static readonly Tab StandUps = new("/stand-ups", "Stand-ups");
    public static readonly Tab Device = new("/device", "Device");
    public static readonly Tab Bench = new("/bench", "Bench");

    /// <summary>In the header's order.</summary>
    public static readonly Tab[] All = [Day, Trends, Live, Calibration, StandUps, Device, Bench];
}
