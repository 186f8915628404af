namespace MicrogridMarket.Solving;

/// <summary>Where a simplex solve ended: the status of each column and of each row, as HiGHS numbers them.</summary>
internal sealed record Basis(int[] Columns, int[] Rows);
