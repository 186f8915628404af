using System.Globalization;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>Reads single values. Each method returns null after it has reported a problem.</summary>
internal static class ScalarBinder
{
    public static object? Bind(Place place, Type type, KeyInfo key)
    {
        if (type == typeof(double))
        {
            return Number(place, key.Declaration);
        }

        if (type == typeof(int) || type == typeof(long))
        {
            return Whole(place, key.Declaration, type);
        }

        if (place.Node is not Scalar { Text: var text })
        {
            return place.Refuse("must be a single value, not a list or a mapping");
        }

        if (type == typeof(string))
        {
            return key.IsName && Names.BrokenRule(text) is { } rule ? place.Refuse(rule) : text;
        }

        if (type == typeof(bool))
        {
            return text.ToLowerInvariant() switch
            {
                "true" or "yes" or "on" => true,
                "false" or "no" or "off" => false,
                _ => place.Refuse("must be true or false"),
            };
        }

        if (type == typeof(DateTimeOffset))
        {
            return IsoTime.Parse(text) is { Offset: { } offset } time
                ? new DateTimeOffset(time.Local, offset)
                : place.Refuse("must be an ISO 8601 time with its offset, such as 2025-07-01T00:00:00-05:00");
        }

        if (type.IsEnum)
        {
            return
                Enum.GetNames(type)
                    .FirstOrDefault(name => KeyInfo.SnakeCase(name).Equals(text, StringComparison.OrdinalIgnoreCase))
                    is { } choice
                ? Enum.Parse(type, choice)
                : place.Refuse($"must be {string.Join(" or ", Enum.GetNames(type).Select(KeyInfo.SnakeCase))}");
        }

        throw new NotSupportedException($"The key {key.Name} has the type {type.Name}, which scenarios cannot hold.");
    }

    public static double? Number(Place place, KeyAttribute range)
    {
        var value = place.Node is Scalar scalar ? UserText.Number(scalar.Text) : null;
        var rule = value is { } number
            ? BrokenRule(number, range)
            : $"must be a finite number{(range.Unit.Length > 0 ? $" ({range.Unit})" : "")}";
        return rule is null ? value : (double?)place.Refuse(rule);
    }

    public static string? BrokenRule(double value, KeyAttribute range) =>
        range.AboveMin && value <= range.Min ? $"must be above {range.Min.Show()}"
        : value < range.Min ? $"must be at least {range.Min.Show()}"
        : value > range.Max ? $"must be at most {range.Max.Show()}{PercentageHint(value, range)}"
        : null;

    /// <summary>A value such as 95, where at most about 1 is allowed, was probably meant as a percentage.</summary>
    private static string PercentageHint(double value, KeyAttribute range)
    {
        var isFraction = range.Max is > 0.9 and <= 1;
        var looksLikePercentage = value is > 1.5 and <= 100;
        return isFraction && looksLikePercentage ? $" (a fraction: {value.Show()} % is {(value / 100).Show()})" : "";
    }

    private static object? Whole(Place place, KeyAttribute range, Type type)
    {
        if (Number(place, range) is null)
        {
            return null;
        }

        return !long.TryParse(
                ((Scalar)place.Node).Text,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var value
            )
                ? place.Refuse("must be a whole number")
            : type == typeof(long) ? value
            : value is >= int.MinValue and <= int.MaxValue ? (object)(int)value
            : place.Refuse("is too large");
    }
}
