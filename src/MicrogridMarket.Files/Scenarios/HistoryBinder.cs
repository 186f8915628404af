using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;
using NodaTime;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>
/// Reads an empirical error's past days, from a file or written out. It returns null after reporting a problem.
/// </summary>
internal static class HistoryBinder
{
    public static object? FromList(Place place, Timeline? timeline, KeyAttribute range)
    {
        var perDay = 24 * 60 / timeline?.StepMinutes;
        if (
            place.Node is not Sequence { Items.Count: > 0 } list
            || list.Items.Any(day => day is not Sequence values || values.Items.Count != (perDay ?? values.Items.Count))
        )
        {
            return place.Refuse($"must be {{file, forecast, actual}}, or a list of days with {perDay} errors each");
        }

        return new PastErrors(
            list.Items.Select(
                (day, d) =>
                    ((Sequence)day)
                        .Items.Select((value, k) => ScalarBinder.Number(place.Item(d, day).Item(k, value), range) ?? 0)
                        .ToArray()
            )
        );
    }

    public static object? FromFile(Place place, FileHistory spec, Timeline? timeline, SeriesFiles? files)
    {
        if (files is null || timeline is null)
        {
            return files is null ? place.Refuse("must be written out here; no file is read") : null;
        }

        try
        {
            var zone = timeline.Zone ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(timeline.Starts[0].Offset));
            Dictionary<LocalDate, double[]> Days(string header) =>
                files.Read(spec, header, timeline, place.Problems.Warn).Timed!.WholeDays(zone, timeline.StepMinutes);
            var forecasts = Days(spec.Forecast);
            var actuals = Days(spec.Actual);
            var days = forecasts
                .Keys.Where(actuals.ContainsKey)
                .Order()
                .Select(date =>
                    actuals[date].Zip(forecasts[date], (actual, forecast) => spec.Scale * (actual - forecast)).ToArray()
                )
                .ToList();
            return days.Count > 1
                ? new PastErrors(days)
                : place.Refuse(
                    "needs at least 2 whole days with both columns, "
                        + $"from midnight to midnight, but {spec.File} has {days.Count}"
                );
        }
        catch (InputException error)
        {
            return place.Refuse(error.Message);
        }
    }
}
