using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// An EnergyPlus weather file, after the EPW data dictionary in EnergyPlus' "Auxiliary Programs". It has no header: the
/// standard fixes its columns. Hour 1 runs from 00:00 to 01:00, in the standard time that its first line gives.
/// </summary>
internal static class EpwFile
{
    private const int ZoneCell = 8;
    private const int RecordsAnHourCell = 2;
    private const int MinuteColumn = 4;
    private const double MaxOffsetHours = 14;
    private const double NeverMissing = double.PositiveInfinity;

    /// <summary>
    /// Each column's name, the value from which it counts as missing, and the short names in common use.
    /// </summary>
    private static readonly (string Name, double MissingFrom, string[] Aliases)[] Columns =
    [
        ("Year", NeverMissing, []),
        ("Month", NeverMissing, []),
        ("Day", NeverMissing, []),
        ("Hour", NeverMissing, []),
        ("Minute", NeverMissing, []),
        ("Data Source and Uncertainty Flags", NeverMissing, []),
        ("Dry Bulb Temperature", 99.9, ["temp_air", "dry_bulb", "temperature"]),
        ("Dew Point Temperature", 99.9, ["temp_dew", "dew_point"]),
        ("Relative Humidity", 999, []),
        ("Atmospheric Station Pressure", 999_999, ["atmospheric_pressure", "pressure"]),
        ("Extraterrestrial Horizontal Radiation", 9999, ["etr"]),
        ("Extraterrestrial Direct Normal Radiation", 9999, ["etrn"]),
        ("Horizontal Infrared Radiation Intensity", 9999, []),
        ("Global Horizontal Radiation", 9999, ["ghi", "global_horizontal_irradiance"]),
        ("Direct Normal Radiation", 9999, ["dni", "direct_normal_irradiance"]),
        ("Diffuse Horizontal Radiation", 9999, ["dhi", "diffuse_horizontal_irradiance"]),
        ("Global Horizontal Illuminance", 999_900, []),
        ("Direct Normal Illuminance", 999_900, []),
        ("Diffuse Horizontal Illuminance", 999_900, []),
        ("Zenith Luminance", 9999, []),
        ("Wind Direction", 999, []),
        ("Wind Speed", 999, []),
        ("Total Sky Cover", 99, []),
        ("Opaque Sky Cover", 99, []),
        ("Visibility", 9999, []),
        ("Ceiling Height", 99_999, []),
        ("Present Weather Observation", NeverMissing, []),
        ("Present Weather Codes", NeverMissing, []),
        ("Precipitable Water", 999, []),
        ("Aerosol Optical Depth", 0.999, []),
        ("Snow Depth", 999, []),
        ("Days Since Last Snowfall", 99, []),
        ("Albedo", 999, []),
        ("Liquid Precipitation Depth", 999, []),
        ("Liquid Precipitation Quantity", 99, []),
    ];

    public static bool IsOne(Sheet sheet) =>
        CellText.Plain(sheet.Rows[0][0]) == "location" && DataPeriodsRow(sheet) > 0;

    public static SeriesTable Read(Sheet sheet, string? name)
    {
        var lastHeader = DataPeriodsRow(sheet);
        var names = Array.ConvertAll(Columns, column => column.Name);
        if (CellText.Whole(sheet.Rows[lastHeader][RecordsAnHourCell]) is null or <= 1)
        {
            // Hourly files write 0, 30 or 60 here, all for the same hour.
            names[MinuteColumn] = "";
        }

        var table = new Table(sheet, Row.Of(line: 0, names), sheet.Rows[(lastHeader + 1)..]) { IsNumbered = true };
        var plain = CellText.Plain(name ?? "");
        var column = Array.FindIndex(Columns, each => each.Aliases.Any(alias => CellText.Plain(alias) == plain));
        column = column >= 0 || name is null ? column : table.Find(name);
        return column >= 0
            ? new SeriesTable(table, column) { MissingFrom = Columns[column].MissingFrom, WeatherZone = ZoneOf(sheet) }
            : throw new InputException(
                $"{sheet.Name}: an EPW file has no column {UserText.Quoted(name ?? "")}; "
                    + $"{UserText.Suggest(name ?? "", names)}. "
                    + "A study takes 'Global Horizontal Radiation' or 'Wind Speed'"
            );
    }

    private static int DataPeriodsRow(Sheet sheet) =>
        sheet
            .Top.Index()
            .Where(row => CellText.Plain(row.Item[0]) == "dataperiods")
            .Select(row => row.Index)
            .FirstOrDefault(-1);

    private static DateTimeZone ZoneOf(Sheet sheet)
    {
        // The zone is counted from the end, since a town's name may hold a comma.
        var location = sheet.Rows[0];
        var last = Math.Max(ZoneCell + 1, Array.FindLastIndex(location.Cells, cell => cell.Length > 0));
        var text = location[last - 1];
        return UserText.Number(text.Replace(',', '.')) is { } hours && Math.Abs(hours) <= MaxOffsetHours
            ? DateTimeZone.ForOffset(Offset.FromTimeSpan(TimeSpan.FromMinutes(Math.Round(60 * hours))))
            : throw new InputException(
                $"{sheet.Name}:{location.Line}: the time zone {UserText.Quoted(text)} must be a number of "
                    + "hours from UTC"
            );
    }
}
