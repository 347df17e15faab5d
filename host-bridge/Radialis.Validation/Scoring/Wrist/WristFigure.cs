namespace Radialis.Validation.Scoring.Wrist;

/// <summary>One result on recordings of movement, force or standing up.</summary>
/// <param name="Name">For programs.</param>
/// <param name="What">For people, with its unit.</param>
/// <param name="Value">NaN when there was nothing to measure.</param>
/// <param name="Of">What it was measured on, and what was left out.</param>
internal sealed record WristFigure(string Name, string What, double Value, string Of)
{
    public static WristFigure Share(string name, string what, int part, int whole, string things) =>
        new(name, what + ", %", 100.0 * part / whole, $"{part} of {whole} {things}");
}
