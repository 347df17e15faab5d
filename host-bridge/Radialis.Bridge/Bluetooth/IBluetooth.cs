using Radialis.Core;

namespace Radialis.Bridge.Bluetooth;

/// <summary>
/// One system's Bluetooth. Every call has a time limit, and fails with an <see cref="ExplainedException"/>.
/// </summary>
internal interface IBluetooth : IDisposable
{
    /// <summary>Listens for devices that advertise a service, for a while or until a wanted one is heard.</summary>
    Task<List<NearbyDevice>> ScanAsync(
        string service,
        TimeSpan duration,
        Func<NearbyDevice, bool> isWanted,
        CancellationToken cancel
    );

    /// <summary>Connects to a device just heard, pairing first if this computer has no bond with it.</summary>
    /// <exception cref="StaleBondException">There is a bond, and the link could not be secured with it.</exception>
    Task<ITransport> ConnectAsync(NearbyDevice device, int passkey, CancellationToken cancel);

    Task ForgetBondAsync(NearbyDevice device, CancellationToken cancel);

    /// <summary>
    /// Connects to another maker's device, pairing if it will, and takes what it indicates until it falls quiet.
    /// </summary>
    Task<IReadOnlyList<byte[]>> CollectAsync(
        NearbyDevice device,
        string service,
        string characteristic,
        CancellationToken cancel
    );
}
