namespace Radialis.Simulator;

/// <summary>What the sensors touch at one instant. NaN means that sensor is off the skin.</summary>
/// <param name="EcgMicrovolts">Between the electrodes.</param>
/// <param name="PpgNanoampsPerMilliamp">Photocurrent for each mA through the LED. It falls as the pulse rises.</param>
internal readonly record struct BodySignals(double EcgMicrovolts, double PpgNanoampsPerMilliamp);

/// <summary>A wearer, simulated or recorded. Times are asked for in rising order.</summary>
internal interface IBody
{
    BodySignals At(double timeS);
}
