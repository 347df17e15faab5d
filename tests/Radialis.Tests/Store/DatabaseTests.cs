using Radialis.Core;
using Radialis.Store;

namespace Radialis.Tests.Store;

public class DatabaseTests
{
    [Theory]
    [InlineData("PRAGMA user_version = 999", "newer Radialis")]
    [InlineData("PRAGMA application_id = 7", "another program's")]
    public void A_store_that_is_not_ours_to_change_is_left_alone(string change, string saying)
    {
        using var scratch = new Scratch();
        string path = scratch["s.db"];
        using (Database database = Database.Open(path, create: true))
        {
            Assert.Equal("wal", database.Query("PRAGMA journal_mode", row => row.Text("journal_mode")).Single());
            database.Execute(change);
        }

        byte[] before = File.ReadAllBytes(path);

        ExplainedException error = Assert.Throws<ExplainedException>(() => Database.Open(path, create: true));

        Assert.Contains(saying, error.Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(path));
    }
}
