using Radialis.Validation.Scoring;

namespace Radialis.Tests.Validation;

/// <summary>Which of a folder's files are scored, and what is said of the others.</summary>
public sealed class RecordingSetTests : IDisposable
{
    private const string EcgAndPpg = "time_s,ecg,ppg\n0,1,2\n0.01,2,3\n0.02,1,2\n";

    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_text_file_is_a_recording_and_a_licence_is_not()
    {
        string recording = _scratch.Write("rest.txt", EcgAndPpg);
        _scratch.Write("LICENSE.txt", "");

        RecordingSet set = Survey().Single();

        Assert.Equal([recording], set.WithEcgAndPpg);
        Assert.DoesNotContain(_warnings, IsLeftOut);
    }

    [Fact]
    public void Five_files_left_out_are_all_named()
    {
        string[] unreadable = WriteUnreadable(_scratch.Folder, count: 5);

        Survey();

        AssertNamed(unreadable, _warnings);
    }

    [Theory]
    [InlineData(6, "1 more file")]
    [InlineData(300, "295 more files")]
    public void After_five_files_left_out_one_line_counts_the_rest(int count, string rest)
    {
        string[] unreadable = WriteUnreadable(_scratch.Folder, count);

        Survey();

        AssertNamed(unreadable[..5], _warnings[..^1]);
        Assert.Equal($"Left out: {rest} in {_scratch.Folder}.", _warnings[^1]);
    }

    [Fact]
    public void Each_folder_has_its_own_count_and_keeps_its_good_recordings()
    {
        WriteUnreadable(_scratch["a"], count: 7);
        WriteUnreadable(_scratch["b"], count: 8);
        string recording = _scratch.Write(Path.Combine("b", "rest.txt"), EcgAndPpg);

        RecordingSet[] sets = Survey();

        List<string> leftOut = _warnings.FindAll(IsLeftOut);
        Assert.Equal(12, leftOut.Count);
        Assert.Equal($"Left out: 2 more files in {_scratch["a"]}.", leftOut[5]);
        Assert.Equal($"Left out: 3 more files in {_scratch["b"]}.", leftOut[11]);
        Assert.Equal([recording], sets[^1].WithEcgAndPpg);
    }

    private static bool IsLeftOut(string warning) => warning.StartsWith("Left out: ", StringComparison.Ordinal);

    /// <returns>The paths of some empty files, in the order that they are read.</returns>
    private static string[] WriteUnreadable(string folder, int count)
    {
        Directory.CreateDirectory(folder);
        string[] paths = [.. Enumerable.Range(0, count).Select(number => Path.Combine(folder, $"{number:D3}.txt"))];
        foreach (string path in paths)
        {
            File.WriteAllText(path, "");
        }

        return paths;
    }

    private static void AssertNamed(string[] paths, List<string> warnings)
    {
        Assert.Equal(paths.Length, warnings.Count);
        foreach ((string path, string warning) in paths.Zip(warnings))
        {
            Assert.StartsWith($"Left out: {path}", warning, StringComparison.Ordinal);
        }
    }

    private RecordingSet[] Survey() => [.. RecordingSet.Under(_scratch.Folder, _warnings.Add)];
}
