using NodaTime;

namespace MicrogridMarket.Scenarios;

internal static class TimeZones
{
    /// <summary>
    /// The IANA time zone, or the fixed offset such as UTC-06, of this name in any letter case; or null.
    /// </summary>
    public static DateTimeZone? Find(string name)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        return zones.GetZoneOrNull(name)
            ?? zones.GetZoneOrNull(
                zones.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
                    ?? name.ToUpperInvariant()
            );
    }
}
