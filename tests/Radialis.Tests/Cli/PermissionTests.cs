using System.Runtime.Versioning;
using Radialis.Store;
using Radialis.Tests.Store.Formats;

namespace Radialis.Tests.Cli;

[UnsupportedOSPlatform("windows")]
public sealed class PermissionTests : IDisposable
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode Public = Private | UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [PermissionsFact]
    public void Reports_and_exports_are_private_whatever_was_there_before()
    {
        string store = Days.Store(_scratch["s.db"], "2026-01-10T08:00+01:00", hours: 1, _ => 120);
        File.SetUnixFileMode(_scratch.Write("private", "Old."), Private);
        File.SetUnixFileMode(_scratch.Write("public", "Old."), Public);
        File.SetUnixFileMode(_scratch.Write("empty", ""), Public);
        File.SetUnixFileMode(_scratch.Write("linked", "Old."), Public);
        File.CreateSymbolicLink(_scratch["link"], _scratch["linked"]);
        UnixFileMode deviceMode = File.GetUnixFileMode("/dev/null");

        foreach ((int place, string name) in new[] { "new", "private", "public", "empty", "link" }.Index())
        {
            Command.Succeed(place % 2 == 0 ? "report" : "export", "--out", _scratch[name], "--db", store);
            Assert.Equal(Private, File.GetUnixFileMode(_scratch[name]));
        }

        Assert.InRange(new FileInfo(_scratch["linked"]).Length, 1000, long.MaxValue);
        Command.Succeed("export", "--out", "/dev/null", "--db", store);
        Assert.Equal(deviceMode, File.GetUnixFileMode("/dev/null"));
    }

    [PermissionsFact]
    public void A_read_only_store_of_any_kind_is_read_whole_and_left_as_it_was()
    {
        DirectoryInfo folder = Directory.CreateDirectory(_scratch["50% read-only?"]);
        string InFolder(string name) => Path.Combine(folder.FullName, name);
        string present = Days.Store(InFolder("present.db"), "2026-01-10T08:00+01:00", hours: 1, _ => 120);
        File.WriteAllBytes(InFolder("version 1.db"), StoredFormatTests.Sample("store-v1.db.gz"));

        // Copied while it was open, this one has a note only in its write-ahead log.
        using (Database open = Database.Open(present, create: false))
        {
            new Diary(open, wearerId: 1).AddNote(1.768e9, "Only in the log");
            File.Copy(present, InFolder("killed.db"));
            File.Copy(present + "-wal", InFolder("killed.db-wal"));
        }

        Dictionary<string, byte[]> Files() =>
            folder.GetFiles().ToDictionary(file => file.Name, file => File.ReadAllBytes(file.FullName));
        Dictionary<string, byte[]> before = Files();
        foreach (FileInfo file in folder.GetFiles())
        {
            file.UnixFileMode = UnixFileMode.UserRead;
        }

        folder.UnixFileMode = UnixFileMode.UserRead | UnixFileMode.UserExecute;
        try
        {
            Assert.Contains("1,800 beats", Unprivileged.Run("export", "--db", present).Error, StringComparison.Ordinal);
            Assert.Contains(
                "403 beats",
                Unprivileged.Run("export", "--db", InFolder("version 1.db")).Error,
                StringComparison.Ordinal
            );
            Assert.Equal(
                0,
                Unprivileged.Run("report", "--out", _scratch["r.html"], "--db", InFolder("version 1.db")).Exit
            );
            Assert.Contains(
                "Only in the log",
                Unprivileged.Run("note", "--db", InFolder("killed.db")).Out,
                StringComparison.Ordinal
            );
            Unprivileged.Run("note", "More", "--db", InFolder("version 1.db")).AssertFails(1, "is read-only");
        }
        finally
        {
            folder.UnixFileMode |= UnixFileMode.UserWrite;
        }

        Assert.Equal(0, Unprivileged.Run("report", "--json", "--db", present).Exit);
        Assert.Equal(before, Files());
    }
}
