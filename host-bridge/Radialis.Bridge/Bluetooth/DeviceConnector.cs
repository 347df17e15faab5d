using System.Reflection;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Bridge.Bluetooth;

/// <summary>Finds the device the user means, and connects to it by whichever transport reaches it.</summary>
internal sealed class DeviceConnector(Pairings pairings, Func<IBluetooth> openBluetooth, CancellationToken cancel)
    : IDisposable
{
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(12);

    private IBluetooth? _bluetooth;

    public DeviceConnector(CancellationToken cancel)
        : this(Pairings.Default, OpenSystemBluetooth, cancel) { }

    public IBluetooth Bluetooth => _bluetooth ??= openBluetooth();

    /// <summary>Loads the WinRT plug-in from a folder.</summary>
    public static IBluetooth LoadWindowsBluetooth(string folder)
    {
        string path = Path.Combine(folder, "Radialis.Bridge.Windows.dll");
        Assembly? plugIn = File.Exists(path) ? Assembly.LoadFrom(path) : null;
        Type? type = plugIn?.GetType("Radialis.Bridge.Windows.WinRtBluetooth");
        if (type is null || Activator.CreateInstance(type) is not IBluetooth bluetooth)
        {
            throw new ExplainedException(
                "This build of radialis lacks Windows Bluetooth. Build it on Windows, or with -p:BundleWindows=true."
            );
        }

        return bluetooth;
    }

    public List<NearbyDevice> Scan(TimeSpan duration) =>
        Bluetooth.ScanAsync(GattIds.Service, duration, isWanted: _ => false, cancel).Block();

    /// <param name="wanted">A name or address; null for the only device in range.</param>
    public NearbyDevice FindToPair(string? wanted)
    {
        if (wanted is not null)
        {
            return Find(wanted, shownName: wanted);
        }

        List<NearbyDevice> nearby = Scan(SearchTime / 2);
        if (nearby.Count == 0)
        {
            throw BluetoothFailures.OutOfRange("Your device");
        }

        if (nearby.Count > 1)
        {
            throw new ExplainedException($"Several devices are near: {Describe(nearby)}. Choose one with --device.");
        }

        return nearby[0];
    }

    /// <summary>Pairs afresh, so that the passkey is proved before it is kept.</summary>
    public ITransport Pair(NearbyDevice device, int passkey)
    {
        var pairing = new Pairing(device.Name, device.Address, passkey);
        ITransport link = PairAgain(device, pairing);
        pairings.Save(pairing);
        return link;
    }

    /// <param name="wanted">A name, an address or a tcp:// address; null for the only paired device.</param>
    public ITransport Connect(string? wanted)
    {
        if (wanted is not null && wanted.StartsWith(TcpTransport.Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return TcpTransport.Connect(wanted);
        }

        Pairing pairing = Choose(wanted);
        try
        {
            return ConnectPaired(pairing);
        }
        catch (LinkLostException)
        {
            // The adapter or its service may have gone too, so the next try starts afresh.
            Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        _bluetooth?.Dispose();
        _bluetooth = null;
    }

    private static IBluetooth OpenSystemBluetooth()
    {
        if (OperatingSystem.IsLinux())
        {
            return new BlueZ.BlueZBluetooth();
        }

        if (OperatingSystem.IsWindows())
        {
            return LoadWindowsBluetooth(Path.Combine(AppContext.BaseDirectory, "windows"));
        }

        throw new ExplainedException(
            "On this system Radialis reaches a device through a browser. "
                + "Run 'radialis serve', open its Device page in Chrome or Edge, and use the browser's Bluetooth."
        );
    }

    private static NearbyDevice DeviceOf(Pairing pairing) => new(pairing.Name, pairing.Address, RssiDbm: null);

    private static string Describe(IEnumerable<NearbyDevice> devices) =>
        string.Join(", ", devices.Select(device => $"{device.Name} ({device.Address})"));

    private Pairing Choose(string? wanted)
    {
        List<Pairing> matches = pairings.All().FindAll(pairing => wanted is null || DeviceOf(pairing).Is(wanted));
        if (matches.Count == 0)
        {
            string subject = wanted is null ? "No device is" : $"'{wanted}' is not";
            throw new ExplainedException($"{subject} paired with this computer. Run 'radialis pair' first.");
        }

        if (matches.Count > 1)
        {
            string devices = Describe(matches.Select(DeviceOf));
            throw new ExplainedException($"Several devices are paired: {devices}. Choose one with --device.");
        }

        return matches[0];
    }

    private NearbyDevice Find(string nameOrAddress, string shownName)
    {
        bool IsWanted(NearbyDevice device) => device.Is(nameOrAddress);
        List<NearbyDevice> nearby = Bluetooth.ScanAsync(GattIds.Service, SearchTime, IsWanted, cancel).Block();
        return nearby.Find(IsWanted) ?? throw BluetoothFailures.OutOfRange(shownName);
    }

    private ITransport ConnectPaired(Pairing pairing)
    {
        NearbyDevice device = Find(pairing.Address, pairing.Name);
        try
        {
            return Bluetooth.ConnectAsync(device, pairing.Passkey, cancel).Block();
        }
        catch (StaleBondException)
        {
            return PairAgain(device, pairing);
        }
    }

    private ITransport PairAgain(NearbyDevice device, Pairing pairing)
    {
        Bluetooth.ForgetBondAsync(device, cancel).Block();
        NearbyDevice heardAgain = Find(pairing.Address, pairing.Name);
        return Bluetooth.ConnectAsync(heardAgain, pairing.Passkey, cancel).Block();
    }
}
