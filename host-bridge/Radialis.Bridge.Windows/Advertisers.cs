using System.Collections.Concurrent;
using Radialis.Bridge.Bluetooth;
using Windows.Devices.Bluetooth.Advertisement;

namespace Radialis.Bridge.Windows;

/// <summary>
/// The devices that a scan has heard advertising a service. The watcher adds to it from its own threads.
/// </summary>
internal sealed class Advertisers(string service)
{
    // The service comes in the advertisement and the name in the scan response, as separate events.
    private readonly ConcurrentDictionary<ulong, string> _names = new();
    private readonly ConcurrentDictionary<ulong, int> _strengthsDbm = new();

    public void Add(BluetoothLEAdvertisementReceivedEventArgs received)
    {
        string? name = received.Advertisement.LocalName;
        if (!string.IsNullOrEmpty(name))
        {
            _names[received.BluetoothAddress] = name;
        }

        if (received.Advertisement.ServiceUuids.Contains(new Guid(service)))
        {
            _strengthsDbm[received.BluetoothAddress] = received.RawSignalStrengthInDBm;
        }
    }

    public List<NearbyDevice> Heard()
    {
        var devices = new List<NearbyDevice>();
        foreach ((ulong address, int strengthDbm) in _strengthsDbm)
        {
            string addressText = BluetoothAddress.Format(address);
            devices.Add(new NearbyDevice(_names.GetValueOrDefault(address, addressText), addressText, strengthDbm));
        }

        return devices;
    }
}
