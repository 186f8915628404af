using System.Text;
using System.Text.Json.Nodes;
using MicrogridMarket.Files;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>
/// Results go to <paramref name="Out"/>; progress, warnings and errors go to <paramref name="Error"/>.
/// </summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a terminal that can redraw a progress bar.</param>
internal sealed record Streams(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    private const int PieceLength = 16_384;

    /// <summary>Standard output as bytes.</summary>
    public Stream BinaryOut { get; init; } = Stream.Null;

    /// <summary>If there is one, it takes the progress and the warnings in place of standard error.</summary>
    public IStudyObserver? Observer { get; init; }

    public static Streams Standard()
    {
        Console.OutputEncoding = new UTF8Encoding(false);
        var (output, bytes) = NativeOutput.TakeOver();

        // Whatever else writes to the console, such as the telemetry exporter, is no result.
        Console.SetOut(Console.Error);
        return new Streams(
            output,
            Console.Error,
            !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb"
        )
        {
            BinaryOut = bytes,
        };
    }

    public void Print(JsonNode document)
    {
        using var buffer = new MemoryStream();
        JsonOutput.Write(buffer, document);
        buffer.Position = 0;

        // A long series is printed in pieces, so that its text is never held twice.
        using var text = new StreamReader(buffer, Encoding.UTF8);
        var piece = new char[PieceLength];
        while (text.Read(piece) is > 0 and var length)
        {
            Out.Write(piece, 0, length);
        }
    }

    /// <summary>Prints a result in the form that was asked for.</summary>
    public void Show(bool asJson, Func<JsonNode> json, Action text, string? currency = null)
    {
        if (asJson)
        {
            Print(json());
        }
        else
        {
            text();
            SayCurrency(currency);
        }
    }

    /// <summary>Prints one line, which may be given in several parts.</summary>
    public void Say(params FormattableString[] parts) => Out.WriteLine(UserText.Plain(InvariantText.Join(parts)));

    public void SayCurrency(string? currency)
    {
        if (currency is not null)
        {
            Say($"Money is in {currency}.");
        }
    }

    public void Warn(string? warning)
    {
        if (warning is not null && Observer is not null)
        {
            Observer.Warn(warning);
        }
        else if (warning is not null)
        {
            Error.WriteLine($"warning: {UserText.Plain(warning)}");
        }
    }

    public void Fail(string message)
    {
        foreach (var line in message.Split('\n'))
        {
            Error.WriteLine($"error: {UserText.Plain(line)}");
        }
    }
}
