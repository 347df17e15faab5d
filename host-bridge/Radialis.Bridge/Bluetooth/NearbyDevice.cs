namespace Radialis.Bridge.Bluetooth;

/// <summary>A device that was heard advertising. The address is written AA:BB:CC:DD:EE:FF.</summary>
internal sealed record NearbyDevice(string Name, string Address, int? RssiDbm)
{
    public bool Is(string nameOrAddress) =>
        nameOrAddress.Equals(Name, StringComparison.OrdinalIgnoreCase)
        || nameOrAddress.Equals(Address, StringComparison.OrdinalIgnoreCase);
}
