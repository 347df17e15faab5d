namespace Radialis.Device;

/// <summary>
/// The Bluetooth server. It passes nothing either way unless the link is encrypted and authenticated.
/// </summary>
internal interface IRadio
{
    void Start(string name, PairingGuard guard);

    /// <summary>The longest packet the link carries whole, or 0 when nobody who may listen is listening.</summary>
    int PacketBytes();

    /// <returns>False when the buffers are full. True does not mean it arrived.</returns>
    bool TrySend(byte[] packet, int length);

    /// <returns>The length of the next packet the bridge wrote, or 0.</returns>
    int Receive(byte[] packet);

    /// <summary>For the standard Heart Rate service.</summary>
    void ShowBeat(int intervalUs, bool isRrInterval);

    /// <summary>For the standard Battery service.</summary>
    void ShowBattery(int percent);
}
