using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>A date that is spread over columns of whole numbers. A column that is not there is -1.</summary>
/// <param name="Year">The year's column.</param>
/// <param name="Month">The month's. Without it, the day counts through the year.</param>
/// <param name="Day">The day's.</param>
internal sealed record DateParts(int Year, int Month, int Day)
{
    // A day of the year with no year is counted in this one, which has no 29 February.
    private const int PlainYear = 2001;

    // Columns with no headers are a date only if it moves by at most a day between this share of the rows.
    private const double SteadyShare = 0.9;

    /// <summary>Whether the month and the day may be the other way round.</summary>
    public bool IsOrderOpen { get; init; }

    public IEnumerable<int> Columns => new[] { Year, Month, Day }.Where(column => column >= 0);

    /// <summary>The parts that headers name, or null.</summary>
    public static DateParts? ByName(string[] names, List<int> wholeColumns)
    {
        int Named(Func<string, bool> isName) => wholeColumns.FirstOrDefault(k => isName(names[k]), -1);
        var parts = new DateParts(Named(TimeNames.IsYear), Named(TimeNames.IsMonth), Named(TimeNames.IsDay));
        return parts is { Month: >= 0, Day: >= 0 } ? parts
            : Named(TimeNames.IsDayOfYear) is >= 0 and var dayOfYear ? new DateParts(parts.Year, Month: -1, dayOfYear)
            : null;
    }

    /// <summary>Three neighbouring columns that behave like a date, with the year first or last; or null.</summary>
    public static DateParts? ByContent(List<int> wholeColumns, List<Row> sample)
    {
        var triples = wholeColumns.Where(k => wholeColumns.Contains(k + 1) && wholeColumns.Contains(k + 2));
        return triples
            .SelectMany(k =>
                new[]
                {
                    new DateParts(k, k + 1, k + 2),
                    new DateParts(k + 2, k, k + 1) { IsOrderOpen = true },
                }
            )
            .FirstOrDefault(parts => parts.IsSteady(sample, dayFirst: false) || parts.IsSteady(sample, dayFirst: true));
    }

    public Stamp? Read(Row row)
    {
        var year =
            Year < 0 ? 0
            : CellText.Whole(row[Year]) is { } written ? StampText.FullYear(written)
            : (int?)null;
        if (year is null || CellText.Whole(row[Day]) is not { } day)
        {
            return null;
        }

        if (Month >= 0)
        {
            return CellText.Whole(row[Month]) is > 0 and var month
                ? new Stamp
                {
                    Year = year.Value,
                    First = month,
                    Second = day,
                    IsOrderOpen = IsOrderOpen,
                }
                : null;
        }

        var newYear = new Stamp
        {
            Year = year > 0 ? year.Value : PlainYear,
            First = 1,
            Second = 1,
        }.Date(dayFirst: false);
        var date = day is >= 1 and <= 366 ? newYear?.AddDays(day - 1) : null;
        return date is { } found && found.Year == newYear!.Value.Year
            ? Stamp.Of(found) with
            {
                Year = year.Value,
                Clock = null,
            }
            : null;
    }

    private bool IsSteady(List<Row> sample, bool dayFirst)
    {
        var dates = sample.ConvertAll(row =>
            CellText.Whole(row[Year]) is >= 1900 and <= 2100 ? Read(row)?.Date(dayFirst) : null
        );
        var steady = dates
            .Zip(dates.Skip(1))
            .Count(pair => (pair.First - pair.Second)?.Duration() <= TimeSpan.FromDays(1));
        return !dates.Contains(null) && steady >= SteadyShare * (dates.Count - 1);
    }
}
