using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files;

/// <summary>Collects what is wrong with an input, so that the user sees it all at once.</summary>
internal sealed class Problems
{
    private const int MaxShown = 100;

    private readonly List<(int Line, string Text)> errors = [];
    private readonly List<string> warnings = [];

    /// <summary>It rises with every error, also with one that repeats.</summary>
    public int ErrorCount { get; private set; }

    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    public void Error(int line, string text)
    {
        ErrorCount++;
        errors.Add((line, UserText.Plain(text)));

        // An alias can repeat one mistake without end.
        if (errors.Count == 100 * MaxShown)
        {
            ThrowIfAny();
        }
    }

    /// <summary>Counts an error that has been worded already.</summary>
    public void Repeat() => ErrorCount++;

    public void Warn(string text) => warnings.Add(UserText.Plain(text));

    public void ThrowIfAny()
    {
        if (errors.Count == 0)
        {
            return;
        }

        var lines = errors.OrderBy(error => error.Line).Select(error => error.Text).Distinct().ToList();
        throw new InputException(
            string.Join(
                '\n',
                lines.Count > MaxShown ? [.. lines[..MaxShown], $"and {lines.Count - MaxShown} more"] : lines
            )
        );
    }
}
