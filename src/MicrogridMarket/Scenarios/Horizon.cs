namespace MicrogridMarket.Scenarios;

/// <summary>Consecutive periods that are planned together. Its own periods <c>t</c> count from 0.</summary>
public sealed class Horizon
{
    internal Horizon(Timeline timeline, int first, int count)
    {
        Timeline = timeline;
        First = first;
        Count = count;
    }

    /// <summary>The whole study.</summary>
    public Timeline Timeline { get; }

    /// <summary>The study's period at which it begins.</summary>
    public int First { get; }

    /// <summary>The number of periods.</summary>
    public int Count { get; }

    /// <summary>The length of one period.</summary>
    public double Hours => Timeline.Hours;

    /// <summary>The study's period after the last one here.</summary>
    public int End => First + Count;

    /// <summary>Its part of each day.</summary>
    public IEnumerable<Horizon> Days =>
        Timeline
            .Days.Where(day => day.End > First && day.First < End)
            .Select(day =>
            {
                var first = Math.Max(day.First, First);
                return new Horizon(Timeline, first, Math.Min(day.End, End) - first);
            });

    /// <summary>Whether one of its periods is the last of a day, or its own last.</summary>
    public bool EndsDay(int t) => t == Count - 1 || Timeline.EndsDay(First + t);

    /// <summary>An array with a value for each of its periods.</summary>
    public T[] Map<T>(Func<int, T> valueAt)
    {
        var values = new T[Count];
        for (var t = 0; t < Count; t++)
        {
            values[t] = valueAt(t);
        }

        return values;
    }

    internal string Describe(int t) => Timeline.Describe(First + t);
}
