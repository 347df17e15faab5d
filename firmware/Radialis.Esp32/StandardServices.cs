using nanoFramework.Device.Bluetooth.GenericAttributeProfile;
using Buffer = nanoFramework.Device.Bluetooth.Buffer;

namespace Radialis.Esp32;

/// <summary>The Bluetooth SIG's Heart Rate, Battery and Device Information services.</summary>
internal sealed class StandardServices
{
    public const string FirmwareVersion = "0.1.0";

    // The SIG's short UUIDs. Each service is followed by its characteristics.
    private const int HeartRateService = 0x180D;
    private const int HeartRateMeasurement = 0x2A37;
    private const int BodySensorLocation = 0x2A38;
    private const int BatteryService = 0x180F;
    private const int BatteryLevel = 0x2A19;
    private const int DeviceInformationService = 0x180A;
    private const int ManufacturerName = 0x2A29;
    private const int ModelNumber = 0x2A24;
    private const int FirmwareRevision = 0x2A26;

    // A measurement is a byte of these flags, a byte of rate, and perhaps two of RR interval in 1/1024 s.
    private const int InContact = 0x06;
    private const int HasRrInterval = 0x10;

    private const int OnTheWrist = 2;

    private readonly byte[] _beat = new byte[4];
    private readonly byte[] _percent = new byte[1];
    private readonly Buffer _beatBuffer;
    private readonly Buffer _percentBuffer;
    private GattLocalCharacteristic? _heartRate;

    public StandardServices()
    {
        _beatBuffer = new Buffer(_beat);
        _percentBuffer = new Buffer(_percent);
    }

    /// <summary>
    /// Call after the first service exists, so that ours replaces the stack's own Device Information.
    /// </summary>
    public void Create()
    {
        GattServiceProvider heart = Gatt.AddService(Gatt.Standard(HeartRateService));
        _heartRate = Gatt.AddNotified(heart, Gatt.Standard(HeartRateMeasurement));
        Gatt.AddConstant(heart, BodySensorLocation, new byte[] { OnTheWrist });

        GattLocalCharacteristicParameters readable = new()
        {
            CharacteristicProperties = GattCharacteristicProperties.Read,
        };
        GattServiceProvider battery = Gatt.AddService(Gatt.Standard(BatteryService));
        Gatt.Add(battery, Gatt.Standard(BatteryLevel), readable).ReadRequested += OnBatteryRead;

        GattServiceProvider information = Gatt.AddService(Gatt.Standard(DeviceInformationService));
        Gatt.AddText(information, ManufacturerName, "Radialis");
        Gatt.AddText(information, ModelNumber, "Radialis ESP32-S3");
        Gatt.AddText(information, FirmwareRevision, FirmwareVersion);
    }

    public void SetBattery(int percent) => _percent[0] = (byte)percent;

    /// <summary>An interval is at most 4.1 s, so times 128 it fits an int.</summary>
    public void NotifyBeat(int intervalUs, bool isRrInterval)
    {
        int bpm = (60_000_000 + (intervalUs >> 1)) / intervalUs;
        int rrQ10 = (intervalUs * 128 + 62_500) / 125_000;
        byte[] beat = _beat;
        beat[0] = (byte)(isRrInterval ? InContact | HasRrInterval : InContact);
        beat[1] = (byte)(bpm < 255 ? bpm : 255);
        beat[2] = (byte)rrQ10;
        beat[3] = (byte)(rrQ10 >> 8);
        _beatBuffer.Length = isRrInterval ? 4u : 2u;
        _heartRate?.NotifyValue(_beatBuffer);
    }

    private void OnBatteryRead(GattLocalCharacteristic sender, GattReadRequestedEventArgs read) =>
        read.GetRequest().RespondWithValue(_percentBuffer);
}
