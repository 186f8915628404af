using System.Runtime.InteropServices;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// Sums over the runs that count in the statistics. They are integers, so they do not depend on where or in what order
/// the runs were added.
/// </summary>
/// <param name="Periods">By period.</param>
/// <param name="Accounts">By microgrid, and then by each of <see cref="Columns"/>.</param>
/// <param name="Network">See <see cref="NetworkProfile"/>. It is empty without a network.</param>
internal sealed record StudySums(PeriodSums[] Periods, Int128[] Accounts, ExactMoments[] Network)
{
    /// <summary>See <see cref="ReliabilityLayout"/>. It is empty unless something in the study can fail.</summary>
    public ExactMoments[] Reliability { get; init; } = [];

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
        ("demand_charge", account => account.DemandCharge),
        ("emission", account => account.Emission),
        ("unserved_energy", account => account.UnservedEnergy),
    ];

    /// <summary>Sums that add nothing to any others.</summary>
    public static StudySums None => new([], [], []);

    public static StudySums Zero(Timeline timeline, DigestLayout layout) =>
        new(
            new PeriodSums[timeline.Count],
            new Int128[layout.Places.Length * Columns.Length],
            new ExactMoments[NetworkProfile.SizeFor(layout.Buses.Length, layout.Lines.Length)]
        )
        {
            Reliability = new ExactMoments[layout.Reliability?.Size ?? 0],
        };

    /// <summary>It is null if the bytes are not those of a study of that size.</summary>
    public static StudySums? FromBytes(byte[] bytes, Scenario scenario)
    {
        var sums = Zero(scenario.Timeline, DigestLayout.Of(scenario));
        var ofPeriods = MemoryMarshal.AsBytes(sums.Periods.AsSpan());
        var ofAccounts = MemoryMarshal.AsBytes(sums.Accounts.AsSpan());
        var ofNetwork = MemoryMarshal.AsBytes(sums.Network.AsSpan());
        var ofReliability = MemoryMarshal.AsBytes(sums.Reliability.AsSpan());
        if (bytes.Length != ofPeriods.Length + ofAccounts.Length + ofReliability.Length + ofNetwork.Length)
        {
            return null;
        }

        bytes.AsSpan(0, ofPeriods.Length).CopyTo(ofPeriods);
        bytes.AsSpan(ofPeriods.Length, ofAccounts.Length).CopyTo(ofAccounts);
        bytes.AsSpan(ofPeriods.Length + ofAccounts.Length, ofReliability.Length).CopyTo(ofReliability);
        bytes.AsSpan(^ofNetwork.Length).CopyTo(ofNetwork);
        return sums;
    }

    public byte[] ToBytes() =>
        [
            .. MemoryMarshal.AsBytes(Periods.AsSpan()),
            .. MemoryMarshal.AsBytes(Accounts.AsSpan()),
            .. MemoryMarshal.AsBytes(Reliability.AsSpan()),
            .. MemoryMarshal.AsBytes(Network.AsSpan()),
        ];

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

    public void Add(StudySums other)
    {
        for (var t = 0; t < other.Periods.Length; t++)
        {
            Periods[t].Add(other.Periods[t]);
        }

        for (var k = 0; k < other.Network.Length; k++)
        {
            Network[k].Add(other.Network[k]);
        }

        for (var k = 0; k < other.Reliability.Length; k++)
        {
            Reliability[k].Add(other.Reliability[k]);
        }

        for (var k = 0; k < other.Accounts.Length; k++)
        {
            Accounts[k] += other.Accounts[k];
        }
    }
}
