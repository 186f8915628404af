using System.Globalization;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>One or more keys that a sweep moves together, and the values that it gives them.</summary>
/// <param name="Keys">Paths, as for <c>--set</c>.</param>
/// <param name="IsScale">Whether the values are factors on what the scenario gives.</param>
/// <param name="Values">As YAML.</param>
internal sealed record SweepAxis(string[] Keys, bool IsScale, string[] Values)
{
    public const int MaxCases = 100_000;

    /// <summary>Its column in the results.</summary>
    public string Column => (IsScale ? "scale." : "set.") + Keys[0];

    /// <summary>Reads <c>KEY[,KEY]=VALUE,VALUE</c>, in which a value may be a range <c>FROM:TO:STEP</c>.</summary>
    public static SweepAxis Parse(string text, bool isScale)
    {
        InputException Refuse(string rule) =>
            new($"{(isScale ? "--scale" : "--vary")} {UserText.Quoted(text)}: {rule}");
        if (text.Split('=', 2) is not [{ Length: > 0 } keys, { Length: > 0 } list] || text.Any(Names.IsControl))
        {
            throw Refuse("write it as KEY=1,2,5 or KEY=FROM:TO:STEP");
        }

        string[] values = [.. Split(list).SelectMany(value => Range(value, Refuse) ?? [value])];
        return
            Array.Find(values, value =>
                UserText.Number(value) is null && (isScale || Names.BrokenRule(value) is not null)
            )
                is { } bad
            ? throw Refuse($"the value {UserText.Quoted(bad)} {(isScale ? "must be a number" : Names.BrokenRule(bad))}")
            : new SweepAxis(keys.Split(',', StringSplitOptions.TrimEntries), isScale, values);
    }

    /// <summary>Every combination of the axes' values, the last axis moving fastest.</summary>
    public static List<string[]> Cases(IReadOnlyList<SweepAxis> axes)
    {
        if (
            axes.SelectMany(axis => axis.Keys).CountBy(key => key).FirstOrDefault(each => each.Value > 1).Key is
            { } twice
        )
        {
            throw new InputException($"the key {UserText.Quoted(twice)} is swept twice");
        }

        return axes.Aggregate(1.0, (count, axis) => count * axis.Values.Length) > MaxCases
            ? throw new InputException($"a sweep may have at most {MaxCases} cases")
            : axes.Aggregate(
                (List<string[]>)
                    [
                        [],
                    ],
                (cases, axis) =>
                    [.. cases.SelectMany(before => axis.Values.Select(value => (string[])[.. before, value]))]
            );
    }

    public IEnumerable<string> Overrides(string value) => Keys.Select(key => $"{key}{(IsScale ? "*" : "")}={value}");

    /// <summary>Splits at the commas outside any brackets.</summary>
    private static IEnumerable<string> Split(string list)
    {
        var depth = 0;
        var start = 0;
        for (var k = 0; k <= list.Length; k++)
        {
            depth +=
                k == list.Length
                    ? -depth
                    : list[k] switch
                    {
                        '{' or '[' => 1,
                        '}' or ']' => -1,
                        _ => 0,
                    };
            if (depth == 0 && (k == list.Length || list[k] == ','))
            {
                yield return list[start..k].Trim();
                start = k + 1;
            }
        }
    }

    /// <summary>Counts in decimals, so that 0.1:0.3:0.1 ends on 0.3. Null if it is no range.</summary>
    private static IEnumerable<string>? Range(string text, Func<string, InputException> refuse)
    {
        var parts = text.Split(':')
            .Select(part =>
                decimal.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && Math.Abs(value) <= 1e12m
                    ? value
                    : (decimal?)null
            )
            .ToList();
        return parts.Count == 1 || parts.Contains(null) ? null
            : parts is not [{ } from, { } to, { } step]
            || Math.Abs(step) < 1e-12m
            || (to - from) / step is < 0 or >= MaxCases
                ? throw refuse(
                    "a range is FROM:TO:STEP, with a step that leads from "
                        + $"the one to the other in fewer than {MaxCases} values"
                )
            : Enumerable
                .Range(0, 1 + (int)((to - from) / step))
                .Select(k => ((double)(from + (k * step))).ToString("R", CultureInfo.InvariantCulture));
    }
}
