using System.Text.Json;
using Radialis.Recordings;

namespace Radialis.Bridge.Flashing;

/// <summary><paramref name="Native"/> is the version of the package's native half that the runtime must hold, if it has one.</summary>
internal sealed record NanoPackage(string Id, string Version, string Assembly, string? Native = null);

/// <summary>nanoframework.json: the board, its runtime, the packages and the pins.</summary>
internal sealed record BoardSpec(string Board, string Target, string RuntimeVersion, string Image, Dictionary<string, int> Pins, List<NanoPackage> Packages)
{
    public const string FileName = "nanoframework.json";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    /// <returns>The checkout that a folder is in, or null.</returns>
    public static string? FindCheckout(string? folder) => folder is null || File.Exists(Path.Combine(folder, FileName)) ? folder : FindCheckout(Path.GetDirectoryName(folder));

    public static BoardSpec Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<BoardSpec>(File.ReadAllText(path), Json) ?? throw new JsonException("It is empty.");
        }
        catch (JsonException error)
        {
            throw new ExplainedException($"{path} cannot be used: {error.Message} Restore it from the Radialis repository.", error);
        }
    }
}
