namespace MicrogridMarket.Scenarios;

/// <summary>Rules that keep users' names plain text in CSV files and terminals.</summary>
internal static class Names
{
    /// <summary>The rule that the name breaks, or null.</summary>
    public static string? BrokenRule(string name) =>
        name switch
        {
            "" => "must not be empty",
            ['=' or '+' or '-' or '@', ..] => "must not start with =, +, - or @, which spreadsheets take for a formula",
            _ when name.Any(IsControl) => "must not hold control characters",
            _ when name != name.Trim() => "must not start or end with a space",
            _ => null,
        };

    /// <summary>Characters that move the cursor, break the line or reverse the text.</summary>
    public static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}

/// <summary>Marks a key whose text is a name, which <see cref="Names"/> restricts.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NameAttribute : Attribute;
