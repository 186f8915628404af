namespace MicrogridMarket.Scenarios;

/// <summary>A mapping in a scenario. Its keys are its properties that carry <see cref="KeyAttribute"/>.</summary>
public abstract record ScenarioPart
{
    /// <summary>
    /// Lists the broken rules that span several keys. It is called once every required key has been read.
    /// </summary>
    public virtual IEnumerable<KeyProblem> Validate() => [];
}

/// <summary>A rule that a scenario breaks.</summary>
/// <param name="Key">The key at fault, or a dotted path to it from the part that reports it.</param>
/// <param name="Rule">The rule, worded to follow the key: "must be at most max_power (2)".</param>
public sealed record KeyProblem(string Key, string Rule)
{
    /// <summary>A warning is shown, but the study goes ahead.</summary>
    public bool IsWarning { get; init; }

    /// <summary>For a fraction that may exceed 1, but hardly by so much.</summary>
    internal static KeyProblem PercentForFraction(string key, double value) =>
        new(
            key,
            $"is a fraction, so this means {(100 * value).Show()} %; for {value.Show()} %, write {(value / 100).Show()}"
        )
        {
            IsWarning = true,
        };
}
