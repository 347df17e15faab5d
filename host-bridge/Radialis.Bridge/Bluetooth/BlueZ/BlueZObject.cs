using Tmds.DBus;

namespace Radialis.Bridge.Bluetooth.BlueZ;

/// <summary>One of BlueZ's objects, with the properties of one of its interfaces.</summary>
internal sealed record BlueZObject(ObjectPath Path, IDictionary<string, object> Properties)
{
    public bool IsPaired => this["Paired"] is true;

    public bool IsConnected => this["Connected"] is true;

    public bool IsPowered => this["Powered"] is true;

    public object? this[string name] => Properties.TryGetValue(name, out object? value) ? value : null;

    public bool IsUnder(ObjectPath parent) => Path.ToString().StartsWith(parent + "/", StringComparison.Ordinal);
}
