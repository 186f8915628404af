using System.Globalization;
using System.Text;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Tests.Files;

public class TableBytesTests
{
    [Fact]
    public void A_number_has_the_digits_that_dotnet_gives_its_tidied_value()
    {
        var random = new Random(1);
        double[] edges =
        [
            0,
            1e-13,
            1e-5,
            9.9999999999e-5,
            1e-4,
            0.1,
            0.9999999999996,
            1,
            999.9999999999996,
            1000,
            1e21,
        ];
        var values = Enumerable
            .Range(0, 200_000)
            .Select(k => Math.Round(random.NextDouble(), 1 + (k % 15)) * Math.Pow(10, random.Next(-8, 6)))
            .Concat(edges.SelectMany(edge => new[] { Math.BitDecrement(edge), edge, Math.BitIncrement(edge) }));
        var cell = new byte[NumberCell.MaxBytes];
        foreach (var value in values.SelectMany(value => new[] { value, -value }))
        {
            Assert.Equal(
                JsonOutput.Tidy(value).ToString(CultureInfo.InvariantCulture),
                Encoding.UTF8.GetString(cell, 0, NumberCell.Write(value, cell))
            );
        }
    }

    [Theory]
    [InlineData(0, 1, false)]
    [InlineData(0, 1, true)]
    [InlineData(1024, 512, false)]
    [InlineData(400_000, 333, false)]
    [InlineData(400_000, 333, true)]
    [InlineData(400_000, 170_000, false)]
    public void Pieces_hold_all_that_was_written_and_none_is_a_large_array(int bytes, int atOnce, bool compresses)
    {
        var written = new byte[bytes];
        new Random(1).NextBytes(written);
        using var stream = new PieceStream(compresses);
        foreach (var some in written.Chunk(atOnce))
        {
            stream.Write(some);
        }

        using var unpacked = new MemoryStream();
        PieceStream.Unpack(stream.ToPieces(), compresses, unpacked);
        Assert.Equal(written, unpacked.ToArray());
        Assert.All(stream.ToPieces(), piece => Assert.InRange(piece.Length, 1, 84_000));
    }
}
