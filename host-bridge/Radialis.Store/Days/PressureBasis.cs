namespace Radialis.Store.Days;

/// <summary>Which pressures a history gives. The names are exported.</summary>
internal enum PressureBasis
{
    /// <summary>Estimated from all the wearer's readings, before and after.</summary>
    Hindsight,

    /// <summary>What the device said at the time, because that was asked for.</summary>
    AsLogged,

    /// <summary>What the device said at the time, because the store has never had a usable reading.</summary>
    DeviceOnly,
}
