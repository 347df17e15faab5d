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
        Type? type = File.Exists(path)
            ? Assembly.LoadFrom(path).GetType("Radialis.Bridge.Windows.WinRtBluetooth")
            : null;
        return (type is null ? null : Activator.CreateInstance(type) as IBluetooth)
            ?? throw new ExplainedException(
                "This build of radialis lacks Windows Bluetooth. Build it on Windows, or with -p:BundleWindows=true."
            );
    }

    public List<NearbyDevice> Scan(TimeSpan duration) =>
        Bluetooth.ScanAsync(GattIds.Service, duration, _ => false, cancel).GetAwaiter().GetResult();

    /// <param name="wanted">A name or address; null for the only device in range.</param>
    public NearbyDevice FindToPair(string? wanted) =>
        wanted is not null
            ? Find(wanted, wanted)
            : Scan(SearchTime / 2) switch
            {
                [] => throw BluetoothFailures.OutOfRange("Your device"),
                [NearbyDevice only] => only,
                var several => throw new ExplainedException(
                    $"Several devices are near: {Describe(several.Select(one => (one.Name, one.Address)))}. Choose one with --device."
                ),
            };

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
            NearbyDevice device = Find(pairing.Address, pairing.Name);
            try
            {
                return Bluetooth.ConnectAsync(device, pairing.Passkey, cancel).GetAwaiter().GetResult();
            }
            catch (StaleBondException)
            {
                return PairAgain(device, pairing);
            }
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

    private static IBluetooth OpenSystemBluetooth() =>
        OperatingSystem.IsLinux() ? new BlueZ.BlueZBluetooth()
        : OperatingSystem.IsWindows() ? LoadWindowsBluetooth(Path.Combine(AppContext.BaseDirectory, "windows"))
        : throw new ExplainedException(
            "On this system Radialis reaches a device through a browser. Run 'radialis serve', open its Device page in Chrome or Edge, and use the browser's Bluetooth."
        );

    private static string Describe(IEnumerable<(string Name, string Address)> devices) =>
        string.Join(", ", devices.Select(one => $"{one.Name} ({one.Address})"));

    private Pairing Choose(string? wanted) =>
        pairings
            .All()
            .FindAll(pairing =>
                wanted is null || new NearbyDevice(pairing.Name, pairing.Address, null).Is(wanted)
            ) switch
        {
            [] => throw new ExplainedException(
                $"{(wanted is null ? "No device is" : $"'{wanted}' is not")} paired with this computer. Run 'radialis pair' first."
            ),
            [Pairing only] => only,
            var several => throw new ExplainedException(
                $"Several devices are paired: {Describe(several.Select(one => (one.Name, one.Address)))}. Choose one with --device."
            ),
        };

    private NearbyDevice Find(string wanted, string called) =>
        Bluetooth
            .ScanAsync(GattIds.Service, SearchTime, heard => heard.Is(wanted), cancel)
            .GetAwaiter()
            .GetResult()
            .Find(heard => heard.Is(wanted))
        ?? throw BluetoothFailures.OutOfRange(called);

    private ITransport PairAgain(NearbyDevice device, Pairing pairing)
    {
        Bluetooth.ForgetBondAsync(device, cancel).GetAwaiter().GetResult();
        return Bluetooth
            .ConnectAsync(Find(pairing.Address, pairing.Name), pairing.Passkey, cancel)
            .GetAwaiter()
            .GetResult();
    }
}
