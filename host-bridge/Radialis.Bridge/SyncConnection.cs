using Radialis.Bridge.Calibration;
using Radialis.Bridge.Link;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Ownership;

namespace Radialis.Bridge;

/// <summary>What the user asked of a sync. The properties of <see cref="LogSync"/> explain each.</summary>
internal sealed record SyncChoices(string? Wearer, string? Heir, bool TakesNewLog);

/// <summary>
/// One link to one boot of a device. It settles which stored log that is, and whose, before any pull.
/// </summary>
internal sealed class SyncConnection
{
    private readonly Database _database;
    private readonly DeviceClient _client;
    private readonly Action<string> _warn;
    private readonly long _deviceId;

    // The first release's firmware keeps no list of wearers.
    private readonly bool _keepsWearers;
    private DeviceInfo _info;

    /// <summary>Asks the device what it holds. If it is refused, nothing has changed.</summary>
    /// <param name="database">The store.</param>
    /// <param name="client">The link.</param>
    /// <param name="info">What the device said of its log.</param>
    /// <param name="known">The device as the store knew it before that, or null if it is new.</param>
    /// <param name="choices">The user's.</param>
    /// <param name="warn">Told what the user must know.</param>
    public SyncConnection(
        Database database,
        DeviceClient client,
        DeviceInfo info,
        StoredDevice? known,
        SyncChoices choices,
        Action<string> warn
    )
    {
        _database = database;
        _client = client;
        _info = info;
        _warn = warn;

        Holdings? holdings = client.GetHoldings();
        _keepsWearers = holdings is not null;
        Sender = new CalibrationSender(database, client, HeldCalibration.Of(holdings, client));

        // A name is the present wearer's, so it must not go to the first of several.
        string? firstWearer = holdings?.Wearers.Count > 0 ? null : choices.Wearer;
        StoredDevice device = known is null ? Register(firstWearer) : CheckLog(known, holdings, choices.TakesNewLog);
        _deviceId = device.Id;
        if (holdings is not null)
        {
            new WearerSync(database, device, info, warn).Adopt(holdings.Wearers, choices.Wearer);
        }
    }

    /// <summary>It knows which calibration the device has.</summary>
    public CalibrationSender Sender { get; }

    /// <summary>As the store has it at this moment.</summary>
    public StoredDevice Device => new Devices(_database).Get(_deviceId);

    /// <summary>Whether a later greeting came over this link, from the same boot and the same log.</summary>
    public bool GoesOnWith(DeviceClient client, DeviceInfo info) =>
        client == _client && info.Id == _info.Id && info.Boot == _info.Boot && info.NextSeq >= _info.NextSeq;

    /// <summary>Makes any handover that is due, and tells the device of those that it does not know.</summary>
    /// <returns>The device as the store has it then.</returns>
    public StoredDevice SettleWearer(DeviceInfo info, SyncChoices choices)
    {
        _info = info;
        var wearers = new WearerSync(_database, Device, info, _warn);
        wearers.EndNobodysTurn(choices.Wearer ?? choices.Heir);
        if (choices.Wearer is { } name)
        {
            wearers.Give(name, Sender.DeviceHasAny);
        }

        StoredDevice device = Device;
        Sender.WithdrawFormerWearers(device);
        if (_keepsWearers)
        {
            wearers.Tell(_client);
        }

        return device;
    }

    private StoredDevice Register(string? wearer)
    {
        string source = _info.Simulated ? Sources.Simulated : Sources.Device;
        StoredDevice device = new Devices(_database).Register(_info.Id, Devices.NameOf(_info.Id), source, wearer);
        if (wearer is not null && _info.AcknowledgedSeq > 0)
        {
            new WearerSync(_database, device, _info, _warn).SayWhatFirstNamingTook(wearer);
        }

        return device;
    }

    /// <returns>The device whose log this is: the same, or a new one.</returns>
    private StoredDevice CheckLog(StoredDevice device, Holdings? holdings, bool takesNewLog)
    {
        var continuity = new LogContinuity(_database, device, _client, _info);
        if (!continuity.HasGoneBack())
        {
            return device;
        }

        if (!takesNewLog)
        {
            throw continuity.Refusal();
        }

        StoredDevice next = new NewLog(_database).Begin(device, continuity.FirstNewSeq(), holdings?.Wearers);
        _warn(
            $"The earlier log of {device.Name} is kept as it is, and a new one has begun. It needs a new cuff reading."
        );
        return next;
    }
}
