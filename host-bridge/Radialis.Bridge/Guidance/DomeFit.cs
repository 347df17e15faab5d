using System.Numerics;
using Radialis.Core;

namespace Radialis.Bridge.Guidance;

/// <summary>How the force dome sits on the artery, and what to do about it.</summary>
/// <param name="AngleDeg">Between the force and the dome's axis.</param>
/// <param name="HoldDownMt">The field's length, which grows as the dome is pressed.</param>
/// <param name="AmplitudeMicrotesla">The pulse's height, or 0 with no pulse.</param>
/// <param name="Quality">How closely the pulse matches its usual shape, from 0 to 100.</param>
/// <param name="Moving">Whether the arm is moving.</param>
internal sealed record DomeFit(double AngleDeg, double HoldDownMt, double AmplitudeMicrotesla, int Quality, bool Moving)
{
    // The angle is Földi's. The rest are estimates for the dome in hardware/, which nobody has cast.
    private const double MostAngleDeg = 40;
    private const double LeastHoldDownMt = 32;
    private const double MostHoldDownMt = 60;
    private const double LeastAmplitudeMicrotesla = 200;
    private const int LeastQuality = 85;

    public bool IsGood => Fault is null;

    public string Advice => Fault ?? "Good. Leave the strap as it is, and take a cuff reading.";

    private string? Fault =>
        this switch
        {
            { Moving: true } => "Rest the arm, and keep it still.",
            { HoldDownMt: < LeastHoldDownMt } => "Tighten the strap: the dome is hardly pressed.",
            { HoldDownMt: > MostHoldDownMt } => "Loosen the strap: this much pressure distorts the pulse.",
            { AngleDeg: > MostAngleDeg } => "Set the dome square to the skin: it is being pushed sideways.",
            { AmplitudeMicrotesla: 0 } =>
                "No pulse. Feel for it on the thumb side of the wrist, and put the dome there.",
            { AmplitudeMicrotesla: < LeastAmplitudeMicrotesla } =>
                "The pulse is faint. Slide the dome a millimetre at a time across the artery, and wait 5 s after each.",
            { Quality: < LeastQuality } => "The pulse is uneven. Relax the hand, and bend the wrist a little back.",
            _ => null,
        };

    /// <summary>From the sensor's counts.</summary>
    public static DomeFit Of(Vector3 field, int amplitude, int quality, bool moving)
    {
        float sideways = new Vector2(field.X, field.Y).Length();
        return new DomeFit(
            AngleDeg: double.RadiansToDegrees(Math.Atan2(sideways, Math.Abs(field.Z))),
            HoldDownMt: field.Length() * ForceShape.MicroteslaPerCount / 1000,
            AmplitudeMicrotesla: amplitude * ForceShape.MicroteslaPerCount,
            quality,
            moving
        );
    }
}
