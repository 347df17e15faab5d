namespace Radialis.Protocol;

/// <summary>The UUIDs of the Radialis service.</summary>
public static class GattIds
{
    public const string Service = "7f0c0001-52a1-4d1a-9b15-8e6d3c0b7a42";

    /// <summary>The bridge writes packets here.</summary>
    public const string Commands = "7f0c0002-52a1-4d1a-9b15-8e6d3c0b7a42";

    /// <summary>The device notifies packets here.</summary>
    public const string Replies = "7f0c0003-52a1-4d1a-9b15-8e6d3c0b7a42";
}
