using System.Text;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files;

/// <summary>The one place where input files are opened and decoded.</summary>
internal static class TextFile
{
    private const long MostBytes = 512L << 20;

    /// <summary>Reads UTF-8, or the encoding that a byte-order mark names.</summary>
    public static string Read(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new InputException($"{path}: this is a folder, not a file");
            }

            using var stream = File.OpenRead(path);
            if (stream.CanSeek && stream.Length > MostBytes)
            {
                throw new InputException($"{path}: the file is larger than {MostBytes >> 20} MB");
            }

            using var reader = new StreamReader(stream, new UTF8Encoding(false), detectEncodingFromByteOrderMarks: true);
            var text = reader.ReadToEnd();
            var bad = text.AsSpan().IndexOfAny('\uFFFD', '\0');
            return bad < 0 ? text : throw new InputException($"{path}:{1 + text.AsSpan(0, bad).Count('\n')}: this is not UTF-8 text; save the file as UTF-8");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: there is no such file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: the file cannot be read: {error.Message}");
        }
    }
}
