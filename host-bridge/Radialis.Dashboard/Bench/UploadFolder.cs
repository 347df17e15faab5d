using Microsoft.AspNetCore.Http;

namespace Radialis.Dashboard.Bench;

/// <summary>A temporary folder for the files of one request. A study can read nothing outside it.</summary>
internal sealed class UploadFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("radialis-");

    /// <summary>Gives a path inside the folder, whatever the name.</summary>
    public string Locate(string name)
    {
        string lastPart = Path.GetFileName(name.Replace('\\', '/'));
        string safeName = string.Concat(lastPart.Where(character => character is not (':' or '\0')));
        bool isOnlyDots = safeName.Trim('.').Length == 0;
        return Path.Combine(_folder.FullName, isOnlyDots ? "file" : safeName);
    }

    /// <returns>The paths of the copies.</returns>
    public async Task<List<string>> SaveAsync(IFormFileCollection files)
    {
        List<string> paths = [];
        foreach (IFormFile file in files)
        {
            string path = Locate(file.FileName);
            await using FileStream copy = File.Create(path);
            await file.CopyToAsync(copy);
            paths.Add(path);
        }

        return paths;
    }

    /// <summary>Takes the folder out of any path in a message, which leaves the name that the user knows.</summary>
    public string HideIn(string message) =>
        message.Replace(_folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    public void Dispose() => _folder.Delete(recursive: true);
}
