using System.Runtime.InteropServices;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// Sums over the runs that count in the statistics. They are integers, so they do not depend on where or in what order
/// the runs were added.
/// </summary>
/// <param name="Periods">By period.</param>
/// <param name="Accounts">By microgrid, and then by each of <see cref="Columns"/>.</param>
internal sealed record StudySums(PeriodSums[] Periods, Int128[] Accounts)
{
    public const string FileName = "periods.sums";

    private const double StepsPerUnit = 1e12;

    /// <summary>The columns of <c>runs.csv</c> whose means the summary gives.</summary>
    public static (string Name, Func<Account, double> Of)[] Columns { get; } =
    [
        ("retail_revenue", account => account.RetailRevenue),
        ("day_ahead_revenue", account => account.DayAheadRevenue),
        ("real_time_revenue", account => account.RealTimeRevenue),
        ("reserve_revenue", account => account.ReserveRevenue),
        ("make_whole", account => account.MakeWhole),
        ("storage_adjustment", account => account.StorageAdjustment),
        ("operating_cost", account => account.OperatingCost),
        ("deviation_penalty", account => account.DeviationPenalty),
        ("lost_load_cost", account => account.LostLoadCost),
        ("emission", account => account.Emission),
        ("unserved_energy", account => account.UnservedEnergy),
    ];

    public static StudySums Zero(int periods, int microgrids) =>
        new(new PeriodSums[periods], new Int128[microgrids * Columns.Length]);

    /// <summary>It is null if the bytes are not those of a study of that size.</summary>
    public static StudySums? FromBytes(byte[] bytes, int periods, int microgrids)
    {
        var sums = Zero(periods, microgrids);
        var ofPeriods = MemoryMarshal.AsBytes(sums.Periods.AsSpan());
        var ofAccounts = MemoryMarshal.AsBytes(sums.Accounts.AsSpan());
        if (bytes.Length != ofPeriods.Length + ofAccounts.Length)
        {
            return null;
        }

        bytes.AsSpan(0, ofPeriods.Length).CopyTo(ofPeriods);
        bytes.AsSpan(ofPeriods.Length).CopyTo(ofAccounts);
        return sums;
    }

    public byte[] ToBytes() =>
        [.. MemoryMarshal.AsBytes(Periods.AsSpan()), .. MemoryMarshal.AsBytes(Accounts.AsSpan())];

    public double SumOf(int microgrid, string column) =>
        (double)Accounts[(microgrid * Columns.Length) + Array.FindIndex(Columns, each => each.Name == column)]
        / StepsPerUnit;

    public void Add(int microgrid, in Account account)
    {
        for (var k = 0; k < Columns.Length; k++)
        {
            Accounts[(microgrid * Columns.Length) + k] += (Int128)Math.Round(Columns[k].Of(account) * StepsPerUnit);
        }
    }

    public void Add(PeriodSums[] periods)
    {
        for (var t = 0; t < periods.Length; t++)
        {
            Periods[t].Add(periods[t]);
        }
    }

    public void Add(StudySums other)
    {
        Add(other.Periods);
        for (var k = 0; k < other.Accounts.Length; k++)
        {
            Accounts[k] += other.Accounts[k];
        }
    }
}
