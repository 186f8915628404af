namespace MicrogridMarket.Scenarios;

/// <summary>
/// Declares a property as a scenario key, named in snake case. Reading, checking, writing and the reference
/// page all follow from this. A <c>required</c> property is a required key; an initialiser gives the default.
/// </summary>
/// <param name="meaning">What the key means, as a sentence for the reference page.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class KeyAttribute(string meaning) : Attribute
{
    /// <summary>Beyond this size, the solver's tolerances mean nothing.</summary>
    internal const double MaxMagnitude = 1e12;

    /// <summary>What the key means.</summary>
    public string Meaning { get; } = meaning;

    /// <summary>The unit, if the value has one.</summary>
    public string Unit { get; set; } = "";

    /// <summary>The least value allowed. On a list or a series it applies to every value.</summary>
    public double Min { get; set; } = -MaxMagnitude;

    /// <summary>The greatest value allowed.</summary>
    public double Max { get; set; } = MaxMagnitude;

    /// <summary>Whether <see cref="Min"/> itself is refused.</summary>
    public bool AboveMin { get; set; }

    /// <summary>What leaving the key out means, where the property's initial value does not say.</summary>
    public string? Default { get; set; }

    /// <summary>Whether a bare value, given in place of the whole mapping, sets this key.</summary>
    public bool Shorthand { get; set; }

    /// <summary>
    /// Whether a list of parts may be given as <c>{file: PATH}</c>, a table with a column for each key.
    /// </summary>
    public bool MayBeTable { get; set; }

    /// <summary>Whether such a table's other columns are left out with a warning, and not refused.</summary>
    public bool AllowsOtherColumns { get; set; }
}
