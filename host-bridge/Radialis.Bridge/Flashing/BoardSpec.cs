using System.Text.Json;
using Radialis.Core;

namespace Radialis.Bridge.Flashing;

/// <summary>
/// <paramref name="Native"/> is the version of the package's native half that the runtime must hold, if it has one.
/// </summary>
internal sealed record NanoPackage(string Id, string Version, string Assembly, string? Native = null);

/// <summary>What differs on a board other than the usual one.</summary>
internal sealed record OtherBoard(string Board, string Target, Dictionary<string, int> Pins);

/// <summary>nanoframework.json: the boards, their runtime, the packages and the pins.</summary>
internal sealed record BoardSpec(
    string Board,
    string Target,
    string RuntimeVersion,
    string Image,
    string SelfTestImage,
    Dictionary<string, int> Pins,
    Dictionary<string, OtherBoard> OtherBoards,
    List<NanoPackage> Packages
)
{
    public const string FileName = "nanoframework.json";

    private const string UsualBoard = "esp32-s3";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <returns>The checkout that a folder is in, or null.</returns>
    public static string? FindCheckout(string? folder)
    {
        while (folder is not null && !File.Exists(Path.Combine(folder, FileName)))
        {
            folder = Path.GetDirectoryName(folder);
        }

        return folder;
    }

    /// <param name="name">Null is the usual board.</param>
    public BoardSpec For(string? name)
    {
        if (name is null or UsualBoard)
        {
            return this;
        }

        if (!OtherBoards.TryGetValue(name, out OtherBoard? other))
        {
            string otherNames = string.Join(" or ", OtherBoards.Keys);
            throw new UsageException($"--board takes {UsualBoard} or {otherNames}, not '{name}'.");
        }

        return this with
        {
            Board = other.Board,
            Target = other.Target,
            Pins = other.Pins,
        };
    }

    public static BoardSpec Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<BoardSpec>(File.ReadAllText(path), Json)
                ?? throw new JsonException("It is empty.");
        }
        catch (JsonException error)
        {
            throw new ExplainedException(
                $"{path} cannot be used: {error.Message} Restore it from the Radialis repository.",
                error
            );
        }
    }
}
