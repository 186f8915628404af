using System.Text;
using System.Text.Unicode;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files;

/// <summary>The one place where input files are opened and decoded.</summary>
internal static class TextFile
{
    /// <summary>Old DOS programs end a file with this.</summary>
    public const char EndOfFileMark = '\u001A';

    private const int BufferSize = 1 << 16;
    private const int WesternCodePage = 1252;

    // The first bytes tell whether it is UTF-16, in which Latin text is half zeros.
    private const int SampleBytes = 400;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static byte[] ReadBytes(string path)
    {
        try
        {
            if (path.Length == 0 || Directory.Exists(path))
            {
                throw new InputException(
                    path.Length == 0 ? "the name of the file is empty" : $"{path}: this is a folder, not a file"
                );
            }

            // A spreadsheet may have the file open. A pipe has no length to check beforehand.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var length = stream.CanSeek ? stream.Length : 0;
            using var content = new MemoryStream(length <= Limits.FileBytes ? (int)length : 0);
            var buffer = new byte[BufferSize];
            while (Math.Max(length, content.Length) <= Limits.FileBytes && stream.Read(buffer) is > 0 and var count)
            {
                content.Write(buffer, 0, count);
            }

            return Math.Max(length, content.Length) > Limits.FileBytes
                    ? throw new InputException($"{path}: the file is larger than {Limits.FileBytes >> 20} MB")
                : content.Length == content.Capacity ? content.GetBuffer()
                : content.ToArray();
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

    /// <inheritdoc cref="Open"/>
    public static string Decode(byte[] bytes, string path, Action<string> note, string? encoding = null)
    {
        using var reader = Open(bytes, path, note, encoding)();
        return reader.ReadToEnd().TrimEnd(EndOfFileMark);
    }

    /// <summary>
    /// Checks that the bytes are text, which can then be read any number of times. A byte-order mark decides the
    /// encoding, and then the named one. Failing those, it takes UTF-16, UTF-8 or, with a note, Windows-1252.
    /// </summary>
    public static Func<TextReader> Open(byte[] bytes, string path, Action<string> note, string? encoding = null)
    {
        var fallback = encoding is null ? Guess(bytes) : Find(encoding)!;
        StreamReader NewReader() => new(new MemoryStream(bytes), fallback, detectEncodingFromByteOrderMarks: true);

        using var reader = NewReader();
        var buffer = new char[BufferSize];
        var line = 1;
        while (reader.Read(buffer) is > 0 and var count)
        {
            var bad = buffer.AsSpan(0, count).IndexOfAny('\uFFFD', '\0');
            line += buffer.AsSpan(0, bad < 0 ? count : bad).Count('\n');
            if (bad >= 0)
            {
                var name = reader.CurrentEncoding.WebName;
                throw new InputException($"{path}:{line}: this is not valid {name} text; save the file as UTF-8");
            }
        }

        if (reader.CurrentEncoding.CodePage == WesternCodePage && encoding is null)
        {
            note(
                $"{path}: this is not UTF-8, so it is read as Windows-1252; if its names look wrong, save it as UTF-8."
            );
        }

        return NewReader;
    }

    /// <summary>The encoding of that name, or null.</summary>
    public static Encoding? Find(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static Encoding Guess(byte[] bytes)
    {
        var start = bytes.AsSpan(0, Math.Min(bytes.Length, SampleBytes));
        if (start.Count((byte)0) > start.Length / 4)
        {
            return start.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        return Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.GetEncoding(WesternCodePage);
    }
}
