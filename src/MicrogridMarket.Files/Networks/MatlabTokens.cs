using System.Text.RegularExpressions;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Networks;

/// <summary>The words, numbers and signs of a MATLAB file, without its comments.</summary>
internal sealed partial class MatlabTokens
{
    public const string NewLine = "\n";

    private readonly List<MatlabToken> tokens = [];
    private readonly string source;
    private int position;

    public MatlabTokens(string text, string source)
    {
        this.source = source;
        var lines = text.ReplaceLineEndings(NewLine).Split(NewLine);
        var commentDepth = 0;
        foreach (var (index, line) in lines.Index())
        {
            // A block comment's marks stand alone on their lines.
            var mark = line.Trim();
            commentDepth += mark == "%{" ? 1 : 0;
            if (commentDepth == 0)
            {
                AddLine(line, index + 1);
            }

            commentDepth -= mark == "%}" && commentDepth > 0 ? 1 : 0;
        }

        tokens.Add(new MatlabToken("", lines.Length, FollowsSpace: false));
    }

    /// <summary>Its text is empty at the file's end.</summary>
    public MatlabToken Next => tokens[position];

    public MatlabToken AfterNext => tokens[Math.Min(position + 1, tokens.Count - 1)];

    public bool IsAtEnd => Next.Text.Length == 0;

    public MatlabToken Take() =>
        IsAtEnd ? throw Refuse("the file ends in the middle of a statement") : tokens[position++];

    /// <summary>Takes the next token if it is one of some.</summary>
    public bool Skip(params ReadOnlySpan<string> texts)
    {
        var isThere = texts.Contains(Next.Text);
        position += isThere ? 1 : 0;
        return isThere;
    }

    public void Expect(string text)
    {
        if (!Skip(text))
        {
            throw Unexpected();
        }
    }

    public InputException Unexpected() =>
        IsAtEnd || Next.Text == NewLine
            ? Refuse("this statement is not complete")
            : Refuse(
                $"{UserText.Quoted(Next.Text)} is not understood here. No code is run: a case may hold only its "
                    + "matrices, and statements that rescale them"
            );

    public InputException Refuse(string rule, int? line = null) =>
        new($"{new Origin(source, line ?? Next.Line)}: {rule}");

    [GeneratedRegex(
        """
            %.*                                                             # a comment
            | \.\.\..*                                                      # a continuation
            | ([0-9]+ (\.(?![*/^]|\.\.) [0-9]*)? | \.[0-9]+) ([eE][+-]?[0-9]+)?   # a number
            | [A-Za-z]\w*                                                   # a name
            | (?<![\w)\]]) '([^']|'')*' | "[^"]*"                           # text, but not a transpose
            | \.[*/^] | \S                                                  # a sign
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();

    private void AddLine(string line, int number)
    {
        foreach (Match match in Pattern().Matches(line))
        {
            if (match.Value.StartsWith("...", StringComparison.Ordinal))
            {
                return;
            }

            if (match.Value[0] != '%')
            {
                tokens.Add(
                    new MatlabToken(match.Value, number, match.Index == 0 || char.IsWhiteSpace(line[match.Index - 1]))
                );
            }
        }

        tokens.Add(new MatlabToken(NewLine, number, FollowsSpace: false));
    }
}

/// <param name="Text">As it is written.</param>
/// <param name="Line">From 1.</param>
/// <param name="FollowsSpace">Within a matrix, this tells a negative number from a difference.</param>
internal sealed record MatlabToken(string Text, int Line, bool FollowsSpace);
