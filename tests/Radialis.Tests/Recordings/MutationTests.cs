using System.Text;
using CsCheck;
using NodaTime;
using Radialis.Recordings;
using Radialis.Recordings.Cuff;

namespace Radialis.Tests.Recordings;

/// <summary>Whatever is done to a file, reading it gives a result or an explanation.</summary>
public sealed class MutationTests : IDisposable
{
    private const string Table =
        "'Time and date','II','ABP'\n"
        + "'hh:mm:ss','mV','kPa'\n"
        + "'[23:59:59.99 01/02/2030]',1,-\n"
        + "'[00:00:00.00 02/02/2030]',2.5,16\n"
        + "'[00:00:00.01 02/02/2030]',3,17\n";

    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, byte[]> _files = new()
    {
        ["flac.hea"] =
            "flac 2 50 550\nflac.dat 516x2 1/mV 16 0 0 0 0 II\nflac.dat 516x2:1 1/NU 16 0 0 0 0 PLETH\n"u8.ToArray(),
        ["flac.dat"] = WfdbFormatTests.Flac(516),
        ["sums.hea"] =
            "sums 2 50 40\nflac.dat 8x2+3 1/mV 8 0 5 0 0 II\nflac.dat 8:2 1/NU 8 0 5 0 0 PLETH\n"u8.ToArray(),
        ["multi.hea"] = "multi/3 2 50 600\nflac 550\n~ 10\nflac 40\n"u8.ToArray(),
        ["a.edf"] = EdfTests.File(),
        ["a.lvm"] = Encoding.UTF8.GetBytes(LvmTests.Sample),
        ["clock.csv"] = Encoding.UTF8.GetBytes(Table),
        ["plain.csv"] = "time_s;ecg;ppg\n0;1;2\n0,01;2;3\n0,02;3;4\n0,09;4;5\n"u8.ToArray(),
        ["a.csv.gz"] = TextLayoutTests.Gzip(Encoding.UTF8.GetBytes(Table)),
        ["cuff.csv"] = Encoding.UTF8.GetBytes(CuffImportTests.Typed),
        ["cuff.xml"] = Encoding.UTF8.GetBytes(CuffImportTests.Apple),
    };

    private enum EditKind
    {
        Insert,
        Overwrite,
        Delete,
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("flac.hea")]
    [InlineData("flac.dat")]
    [InlineData("sums.hea")]
    [InlineData("multi.hea")]
    [InlineData("a.edf")]
    [InlineData("a.lvm")]
    [InlineData("clock.csv")]
    [InlineData("plain.csv")]
    [InlineData("a.csv.gz")]
    [InlineData("cuff.csv")]
    [InlineData("cuff.xml")]
    public void A_mutated_file_is_read_or_explained(string name)
    {
        foreach ((string fileName, byte[] bytes) in _files)
        {
            _scratch.Write(fileName, bytes);
        }

        // As it stands, the file must be readable.
        Read(name);

        void AssertReadOrExplained(Edit[] edits)
        {
            byte[] mutated = edits.Aggregate(_files[name], (bytes, edit) => edit.ApplyTo(bytes));
            _scratch.Write(name, mutated);
            Refusal.AssertNoneOrExplained(() => Read(name));
        }

        EditsOf(_files[name]).Array[1, 3].Check(AssertReadOrExplained, cases: 1000);
    }

    private static Gen<Edit> EditsOf(byte[] original)
    {
        // Most of an EDF header is padding, where an edit would show little.
        bool IsInsidePadding(int i) => i > 0 && original[i - 1] == ' ' && original[i] == ' ';
        int[] places = [.. Enumerable.Range(0, original.Length).Where(i => !IsInsidePadding(i))];

        Gen<int> anyPlace = Gen.Int[0, places.Length - 1].Select(i => places[i]);
        Gen<EditKind> anyKind = Gen.Int[0, 2].Select(kind => (EditKind)kind);
        Gen<byte> digit = Gen.Char["0123456789"].Select(character => (byte)character);
        Gen<byte> punctuation = Gen.Char[" .,;-+e/x:\n\t\"'#<"].Select(character => (byte)character);
        Gen<byte[]> anyBytes = Gen.OneOf(Gen.Byte, digit, punctuation).Array[1, 4];
        return Gen.Select(anyPlace, anyKind, anyBytes, (place, kind, bytes) => new Edit(place, kind, bytes));
    }

    private void Read(string name)
    {
        if (name.StartsWith("cuff", StringComparison.Ordinal))
        {
            CuffImport.Read(_scratch[name], DateTimeZone.Utc);
            return;
        }

        using Recording recording = Recording.Open(_scratch[name]);
        foreach (Channel channel in Enum.GetValues<ChannelRole>().Select(role => recording[role]).OfType<Channel>())
        {
            channel.Read(0, new double[2000]);
            channel.Read(channel.Length - 5, new double[9]);
        }
    }

    /// <summary>A change at one place. A deletion uses only the number of its bytes.</summary>
    private sealed record Edit(int Place, EditKind Kind, byte[] Bytes)
    {
        public byte[] ApplyTo(byte[] file)
        {
            // An earlier edit may have shortened the file.
            int place = Math.Min(Place, file.Length);
            byte[] added = Kind == EditKind.Delete ? [] : Bytes;
            int removed = Kind == EditKind.Insert ? 0 : Bytes.Length;
            return [.. file[..place], .. added, .. file.Skip(place + removed)];
        }

        public override string ToString() => $"{Kind} {Convert.ToHexString(Bytes)} at {Place}";
    }
}
