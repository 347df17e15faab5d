using System.Text.Json;
using Radialis.Core;

namespace Radialis.Bridge.Bluetooth;

internal sealed record Pairing(string Name, string Address, int Passkey);

/// <summary>The passkeys of the user's devices. They have a file of their own, so that a store can be shared without them.</summary>
internal sealed class Pairings(string path)
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static Pairings Default => new(UserData.PathOf("pairings.json"));

    public List<Pairing> All()
    {
        try
        {
            return !File.Exists(path) ? []
                : JsonSerializer.Deserialize<Contents>(File.ReadAllText(path), Json) is { Version: Version } contents
                    ? [.. contents.Devices.OfType<Pairing>()]
                : throw new ExplainedException($"{path} was written by a newer Radialis. Update radialis.");
        }
        catch (JsonException error)
        {
            throw new ExplainedException($"{path} is damaged. Delete it, and run 'radialis pair' again.", error);
        }
    }

    public void Save(Pairing pairing)
    {
        var contents = new Contents(Version, [.. All().Where(other => other.Address != pairing.Address), pairing]);
        using (FileStream draft = UserData.OpenPrivate(path + ".part", FileMode.Create))
        {
            JsonSerializer.Serialize(draft, contents, Json);
            draft.Flush(flushToDisk: true);
        }

        File.Move(path + ".part", path, overwrite: true);
    }

    private sealed record Contents(int Version, List<Pairing?> Devices);
}
