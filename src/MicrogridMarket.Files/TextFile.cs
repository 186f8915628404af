using System.Text;
using System.Text.Unicode;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files;

/// <summary>The one place where input files are opened and decoded.</summary>
internal static class TextFile
{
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
            var buffer = new byte[1 << 16];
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

    /// <summary>
    /// Follows a byte-order mark, then the named encoding; failing those, it takes UTF-16, UTF-8 or, with a note,
    /// Windows-1252.
    /// </summary>
    public static string Decode(byte[] bytes, string path, Action<string> note, string? encoding = null)
    {
        var start = bytes.AsSpan(0, Math.Min(bytes.Length, 400));
        var isWide = start.Count((byte)0) > start.Length / 4;
        var fallback =
            encoding is not null ? Find(encoding)!
            : isWide ? (start.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode)
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : Encoding.GetEncoding(1252);
        using var reader = new StreamReader(new MemoryStream(bytes), fallback, detectEncodingFromByteOrderMarks: true);
        reader.Peek();
        var found = reader.CurrentEncoding;
        var text = found.GetString(bytes.AsSpan(bytes.AsSpan().StartsWith(found.Preamble) ? found.Preamble.Length : 0));
        if (found.CodePage == 1252 && encoding is null)
        {
            note(
                $"{path}: this is not UTF-8, so it is read as Windows-1252; if its names look wrong, save it as UTF-8."
            );
        }

        var bad = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        return bad < 0
            ? text.TrimEnd('\u001A')
            : throw new InputException(
                $"{path}:{1 + text.AsSpan(0, bad).Count('\n')}: "
                    + $"this is not valid {found.WebName} text; save the file as UTF-8"
            );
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
}
