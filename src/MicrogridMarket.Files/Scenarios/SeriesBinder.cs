using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>Lays a number, a list or a file's column out over the study's periods.</summary>
/// <param name="files">Null where the scenario may name no file.</param>
internal sealed class SeriesBinder(SeriesFiles? files)
{
    // An alias is read, reported and stored once.
    private readonly Dictionary<(Node, KeyAttribute), Series?> known = [];

    /// <summary>
    /// Null while the scenario's time is unknown or wrong; series are then checked as far as they can be.
    /// </summary>
    public Timeline? Timeline { get; set; }

    public Series? Bind(Place place, KeyAttribute range, Func<Place, FileSeries?> bindSpec)
    {
        if (known.TryGetValue((place.Node, range), out var series))
        {
            if (series is null)
            {
                place.Problems.Repeat();
            }

            return series;
        }

        return known[(place.Node, range)] = place.Node switch
        {
            Sequence list => FromList(place, list, range),
            Mapping => bindSpec(place) is { } spec ? FromFile(place, spec, range) : null,
            _ => ScalarBinder.Number(place, range) is { } constant ? (Series)constant : null,
        };
    }

    private Series? FromList(Place place, Sequence list, KeyAttribute range)
    {
        var values = new double[list.Items.Count];
        for (var k = 0; k < values.Length; k++)
        {
            if (
                list.Items[k] is not Scalar item
                || UserText.Number(item.Text) is not { } value
                || ScalarBinder.BrokenRule(value, range) is not null
            )
            {
                ScalarBinder.Number(place.Item(k, list.Items[k]), range);
                return null;
            }

            values[k] = value;
        }

        if (Timeline is null || values.Length == Timeline.Count)
        {
            if (
                Timeline is not null
                && values.Length == 24 * 60 / Timeline.StepMinutes
                && Timeline.Starts[0].TimeOfDay != TimeSpan.Zero
            )
            {
                place.Problems.Warn(
                    $"Lists of {values.Length} values are read as one for "
                        + "each period from time.start, not as a day from midnight."
                );
            }

            return Series.Of(values);
        }

        var perDay = 24 * 60 / Timeline.StepMinutes;
        if (values.Length != perDay && values.Length != 24)
        {
            return (Series?)
                place.Refuse(
                    Timeline.Count == perDay
                        ? $"has {values.Length} values, but needs {perDay}: one for each period"
                        : $"has {values.Length} values, but needs {Timeline.Count} "
                            + $"(one for each period) or {perDay} (one day that repeats)"
                );
        }

        if (values.Length != perDay)
        {
            place.Problems.Warn(
                $"Lists of 24 values are read as one day of hours, and each value is held for {perDay / 24} periods."
            );
        }

        return Series.Of(
            Timeline.Starts.Select(start => values[(int)start.TimeOfDay.TotalMinutes * values.Length / (24 * 60)])
        );
    }

    private Series? FromFile(Place place, FileSeries spec, KeyAttribute range)
    {
        if (files is null)
        {
            return (Series?)place.Refuse("must be written out here; no file is read");
        }

        try
        {
            if (Timeline is null)
            {
                return 0;
            }

            var column = files.Read(spec, spec.Column, Timeline, place.Problems.Warn).Timed!;
            var values = Array.ConvertAll(column.Over(Timeline), value => value * spec.Scale);
            var bad = Array.FindIndex(values, value => ScalarBinder.BrokenRule(value, range) is not null);
            return bad < 0
                ? Series.Of(values)
                : (Series?)
                    place.Refuse(
                        $"{ScalarBinder.BrokenRule(values[bad], range)}, but is {values[bad].Show()} "
                            + $"at {column.Locate(Timeline.Starts[bad])}; check its unit and scale"
                    );
        }
        catch (InputException error)
        {
            return (Series?)place.Refuse(error.Message);
        }
    }
}
