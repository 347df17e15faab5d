namespace Radialis.Benchmarks.Budget;

/// <summary>Sums the units a second of the firmware's methods, with the dearest first.</summary>
/// <param name="methods">Each one's namespace, type and name, by its number.</param>
/// <param name="unitsPerSecond">By the same numbers.</param>
internal sealed class CostBreakdown(List<string> methods, double[] unitsPerSecond)
{
    private const int MostMethods = 90;

    // A method belongs to the first stage that has a mark in its name.
    private static readonly (string Stage, string[] Marks)[] Stages =
    [
        ("bus and radio calls", ["Esp32."]),
        ("drivers", ["Drivers."]),
        ("checksums", ["Crc32."]),
        ("records and frames", ["Protocol."]),
        ("log", ["Storage.", "Recorder."]),
        ("link", ["Link."]),
        ("loop", ["Device."]),
        ("filters", ["Trace.", "HumFilter.", "Tonometer."]),
        ("choosing beats", ["BeatDetector.", "BeatSelector.", "Search", "Sharpness"]),
        ("pressure", ["Model.", "Estimat", "Smoother."]),
        (
            "arm and body",
            [
                "Tilt.",
                "MotionGate.",
                "ArmTracker.",
                "BodyTracker.",
                "SleepTracker.",
                "Altimeter.",
                "PoseHistory.",
                "StandUp",
            ]
        ),
        ("measuring beats", ["Detector.", "ShapeTemplate."]),
        ("shared arithmetic", ["FixedMath.", "RunningMedian."]),
        ("matching and time", ["Signals."]),
    ];

    public Dictionary<string, long> ByStage() => SumBy(StageOf).ToDictionary();

    public Dictionary<string, long> ByMethod() => SumBy(TypeAndName).Take(MostMethods).ToDictionary();

    private static string StageOf(string method) =>
        Stages.First(stage => stage.Marks.Any(mark => method.Contains(mark, StringComparison.Ordinal))).Stage;

    private static string TypeAndName(string method) => string.Join('.', method.Split('.')[^2..]);

    private IEnumerable<(string Key, long Units)> SumBy(Func<string, string> keyOf) =>
        from method in methods.Zip(unitsPerSecond, (name, units) => (Name: name, Units: units))
        where method.Units > 0
        group method.Units by keyOf(method.Name) into alike
        let units = (long)alike.Sum()
        where units > 0
        orderby units descending
        select (alike.Key, units);
}
