using System.Runtime.CompilerServices;

namespace MicrogridMarket.Scenarios;

/// <summary>A value for each period of the study.</summary>
public sealed class Series
{
    private readonly double[] values;

    private Series(double[] values)
    {
        this.values = values;
        Lowest = values.DefaultIfEmpty().Min();
        Highest = values.DefaultIfEmpty().Max();
    }

    /// <summary>One value for each period, or a single one for them all.</summary>
    public IReadOnlyList<double> Values => values;

    internal double Lowest { get; }

    internal double Highest { get; }

    /// <summary>The value in one of the study's periods.</summary>
    public double this[int period]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values[values.Length == 1 ? 0 : period];
    }

    /// <summary>The same value in every period.</summary>
    public static implicit operator Series(double constant) => new([constant]);

    /// <summary>A value for each period, or for each period of a day that repeats.</summary>
    public static implicit operator Series(double[] values) => Of(values);

    internal static Series Of(IEnumerable<double> byPeriod) => new([.. byPeriod]);

    internal Series Times(double factor) => Of(values.Select(value => factor * value));

    /// <summary>The values in some periods.</summary>
    public double[] Over(Horizon horizon) => horizon.Map(t => this[horizon.First + t]);
}
