using System.Text.Json;
using Radialis.Core;

namespace Radialis.Bridge.Bluetooth;

internal sealed record Pairing(string Name, string Address, int Passkey);

/// <summary>
/// The passkeys of the user's devices. They have a file of their own, so that a store can be shared without them.
/// </summary>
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
        if (!File.Exists(path))
        {
            return [];
        }

        Contents? contents = Read();
        if (contents is null || contents.Version != Version)
        {
            throw new ExplainedException($"{path} was written by a newer Radialis. Update radialis.");
        }

        return [.. contents.Devices.OfType<Pairing>()];
    }

    public void Save(Pairing pairing)
    {
        IEnumerable<Pairing> others = All().Where(other => other.Address != pairing.Address);
        var contents = new Contents(Version, [.. others, pairing]);

        string draftPath = path + ".part";
        using (FileStream draft = UserData.OpenPrivate(draftPath, FileMode.Create))
        {
            JsonSerializer.Serialize(draft, contents, Json);
            draft.Flush(flushToDisk: true);
        }

        File.Move(draftPath, path, overwrite: true);
    }

    private Contents? Read()
    {
        try
        {
            return JsonSerializer.Deserialize<Contents>(File.ReadAllText(path), Json);
        }
        catch (JsonException error)
        {
            throw new ExplainedException($"{path} is damaged. Delete it, and run 'radialis pair' again.", error);
        }
    }

    private sealed record Contents(int Version, List<Pairing?> Devices);
}
