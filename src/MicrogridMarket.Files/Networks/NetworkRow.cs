using System.Globalization;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Networks;

/// <summary>A row of one of a network file's tables.</summary>
/// <param name="place">Names it in messages.</param>
/// <param name="cells">By column. Each is a number, a truth value, text or null.</param>
internal sealed class NetworkRow(string place, Dictionary<string, object?> cells)
{
    // A branch with fewer per unit than this is a short circuit, whose flow rounding would hide.
    private const double LeastImpedance = 1e-10;

    public IEnumerable<string> Columns => cells.Keys;

    public double this[string column] => Optional(column) ?? throw Refuse(column, "must be a number");

    /// <summary>It is null if the cell is empty, or the column absent.</summary>
    public double? Optional(string column) =>
        cells.GetValueOrDefault(column) switch
        {
            null => null,
            double number when double.IsFinite(number) => number,
            _ => throw Refuse(column, "must be a finite number"),
        };

    public double Positive(string column) => this[column] > 0 ? this[column] : throw Refuse(column, "must be above 0");

    /// <summary>It is null if there is none, which 0 and infinity also mean.</summary>
    public double? Limit(string column) =>
        cells.GetValueOrDefault(column) is null or 0.0 or double.PositiveInfinity ? null : Positive(column);

    public bool Flag(string column, bool otherwise = false) =>
        cells.GetValueOrDefault(column) is { } cell
            ? cell as bool? ?? throw Refuse(column, "must be true or false")
            : otherwise;

    public string? Text(string column) => cells.GetValueOrDefault(column) as string;

    /// <summary>Returns the branch that this row gave, if a power flow can use it.</summary>
    public Branch Checked(Branch branch) =>
        branch.From == branch.To ? throw Refuse("this branch joins a bus to itself")
        : branch.Impedance.Magnitude >= LeastImpedance ? branch
        : throw Refuse("this branch has no impedance; make its two buses one");

    public InputException Refuse(string rule) => new($"{place}: {rule}");

    public InputException Refuse(string column, string rule)
    {
        var value = cells.GetValueOrDefault(column) is { } cell
            ? $" = {UserText.Quoted(Convert.ToString(cell, CultureInfo.InvariantCulture)!)}"
            : "";
        return Refuse($"{UserText.Plain(column)}{value}: {rule}");
    }
}
