using MicrogridMarket.Assets;
using MicrogridMarket.Evaluation;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files;

/// <summary>
/// Reads the schedule that <c>schedule --evaluate</c> takes: a row for each period and a column for each asset, or a
/// row for each period and asset, as in the results.
/// </summary>
internal sealed class ScheduleFile
{
    private readonly ScheduleEvaluator day;
    private readonly Table table;
    private readonly List<Row> rows;
    private readonly NumberStyle style;
    private readonly int assetColumn;

    private ScheduleFile(
        Table table,
        ScheduleEvaluator day,
        IEnumerable<(string Column, string Value)> where,
        DecimalMark? mark
    )
    {
        this.table = table;
        this.day = day;
        assetColumn = table.Find("power") >= 0 ? table.Find("asset") : -1;
        var conditions = where.Select(each => (Column: table.Require(each.Column), each.Value)).ToList();
        var time = table.Require("time");
        rows =
        [
            .. table.Rows.Where(row =>
                row[time].Any(char.IsDigit)
                && !row.IsRemark
                && conditions.TrueForAll(each => row[each.Column] == each.Value)
            ),
        ];
        if (
            assetColumn >= 0
            && table.Find("microgrid") is >= 0 and var owner
            && rows.Exists(row => row[owner] == day.Microgrid.Name)
        )
        {
            rows.RemoveAll(row => row[owner] != day.Microgrid.Name);
        }

        rows.ForEach(row => table.RequireAligned(row));
        style = mark is { } given
            ? new NumberStyle(given)
            : NumberStyle.Of(
                table,
                rows,
                [.. Enumerable.Range(0, table.Names.Length).Where(k => k != time && k != assetColumn)],
                "say which with --decimal point or comma"
            );
    }

    public static DaySchedule Read(
        string path,
        ScheduleEvaluator day,
        IEnumerable<(string Column, string Value)> where,
        Action<string> note,
        DecimalMark? mark = null
    ) =>
        path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? throw new InputException(
                $"{path}: a schedule must be a CSV file or a workbook, with a column 'time' and one for each asset"
            )
            : new ScheduleFile(new TableFile(path, note).TableWith("time"), day, where, mark).Read(note);

    private DaySchedule Read(Action<string> note)
    {
        var last = day.Setup.Timeline.Starts[^1];
        var time = table.Require("time");
        if (
            rows.RemoveAll(row =>
                IsoTime.Parse(row[time]) is { } start
                && new DateTimeOffset(start.Local, start.Offset ?? last.Offset) > last
            ) > 0
        )
        {
            note($"{table.Path}: only the first day is priced; the rows after it are passed over.");
        }

        var assets = day.Microgrid.Assets;
        string[] known =
        [
            .. assets.SelectMany(asset => new[] { asset.Name, $"{asset.Name}.on", $"{asset.Name}.reserve" }),
            "time",
            "unserved",
            "grid_import",
        ];
        var strange =
            assetColumn >= 0
                ? rows.Select(row => row[assetColumn]).Where(name => name.Length > 0).Except(known)
                : table.Names.Where((name, k) => name.Length > 0 && !known.Any(each => table.Find(each) == k));
        foreach (var name in strange.Take(5))
        {
            note(
                $"{table.Path}: {UserText.Quoted(name)} is no asset of this microgrid, and is passed over; "
                    + $"{UserText.Suggest(name, assets.Select(asset => asset.Name))}."
            );
        }

        double[][] outputs =
        [
            .. assets.Select(
                (asset, a) =>
                    Output(asset)
                    ?? (
                        asset.Input?.Role is InputRole.Load or InputRole.Heat
                            ? day.Day.Map(t => -day.Inputs[t][a])
                            : throw new InputException(
                                $"{table.Path}:{table.Header.Line}: there are no values for the "
                                    + $"asset {UserText.Quoted(asset.Name)}; only loads may be left out"
                            )
                    )
            ),
        ];
        int[] StatesOf(ICommittable unit, double[] output, double[]? on) =>
            day.Day.Map(t =>
                on is null ? unit.CommitmentAt(t, output[t])
                : on[t] == 0 ? 0
                : unit.CommitmentAt(t, output[t]) is not 0 and var state ? state
                : 1
            );
        return new DaySchedule(
            outputs,
            [.. assets.Select(asset => Column(asset.Name, "reserve") ?? new double[day.Day.Count])],
            [
                .. assets.Select(
                    (asset, a) => asset is ICommittable unit ? StatesOf(unit, outputs[a], Column(asset.Name, "on")) : []
                ),
            ],
            Column(null, "unserved") ?? new double[day.Day.Count]
        )
        {
            Import = Column(null, "grid_import"),
        };
    }

    /// <summary>Files give an asset's electricity if it has any, and else its heat.</summary>
    private double[]? Output(Asset asset) =>
        asset.Conversion.Power == 0
            ? Column(asset.Name, "heat")
            : Column(asset.Name, "power")?.Select(power => power / asset.Conversion.Power).ToArray();

    /// <summary>
    /// One quantity of an asset, or of the microgrid, in each period; null if the file does not give it.
    /// </summary>
    private double[]? Column(string? asset, string quantity)
    {
        var owner = asset ?? (rows.Count > 0 ? rows[0][assetColumn] : "");
        var own = assetColumn < 0 ? rows : rows.FindAll(row => row[assetColumn] == owner);
        var column = table.Find(
            assetColumn >= 0 || asset is null ? quantity
            : quantity is "power" or "heat" ? asset
            : $"{asset}.{quantity}"
        );
        if (
            column < 0
            || (own.Count == 0 && rows.Count > 0)
            || (asset is null && assetColumn < 0 && day.Microgrid.Assets.Any(each => each.Name == quantity))
        )
        {
            return null;
        }

        if (own.Count != day.Day.Count)
        {
            throw new InputException(
                $"{table.Path}: the first day has {day.Day.Count} periods, but there are {own.Count} "
                    + $"rows for {UserText.Quoted(asset ?? quantity)}; --where COLUMN=VALUE chooses rows"
            );
        }

        var time = table.Require("time");
        var starts = day.Setup.Timeline.Starts;
        return day.Day.Map(t =>
            !IsPeriod(own[t][time], t, own[0][time])
                ? throw new InputException(
                    $"{table.Describe(own[t], time)}: "
                        + $"must be {starts[t].Show()}, or the period's number; rows come in order"
                )
            : style.Read(own[t], column) is not { } value
                ? throw new InputException($"{table.Describe(own[t], column)}: {style.Rule}")
            : Math.Abs(value) > Asset.MaxQuantity
                ? throw new InputException(
                    $"{table.Describe(own[t], column)}: must lie within ±{Asset.MaxQuantity.Show()} MW"
                )
            : quantity == "on" && value is not (0 or 1)
                ? throw new InputException($"{table.Describe(own[t], column)}: must be 1 or 0")
            : value
        );
    }

    /// <summary>Periods are named by their start, or counted from 0 or 1.</summary>
    private bool IsPeriod(string text, int t, string first) =>
        UserText.Number(text) is { } number
            ? UserText.Number(first) is 0 or 1 && number == UserText.Number(first) + t
            : IsoTime.Parse(text) is { } time
                && day.Setup.Timeline.Starts[t] is var start
                && new DateTimeOffset(time.Local, time.Offset ?? start.Offset) == start;
}
