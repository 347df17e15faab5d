using Radialis.Recordings;

namespace Radialis.Tests.Recordings;

public class RecordingFilesTests
{
    [Theory]
    [InlineData("100.hea", true)]
    [InlineData("NIGHT.EDF", true)]
    [InlineData("walk.csv.gz", true)]
    [InlineData("2_1.txt", true)]
    [InlineData("2_1.txt.gz", true)]
    [InlineData("100.dat", false)]
    [InlineData("records.tsv", false)]
    [InlineData("LICENSE.txt", false)]
    [InlineData("ReadMe.txt", false)]
    public void A_folders_recordings_are_told_from_its_other_files(string name, bool isRecording) =>
        Assert.Equal(isRecording, RecordingFiles.IsRecording(Path.Combine("set", name)));
}
