namespace MicrogridMarket.Markets;

/// <summary>
/// A nodal auction as entries and rows. As in an <see cref="OrderBook"/>, each entry is capacity that goes to one of
/// three <see cref="Uses"/>. Its reserve counts in one row. Its energy counts in the balance and in each limit, by the
/// coefficients of its place.
/// </summary>
internal sealed class NodalBook
{
    public const int EnergyRow = 0;
    public const int ReserveRow = 1;

    private NodalEntry[] entries = new NodalEntry[64];

    public int Count { get; private set; }

    public Span<NodalEntry> Entries => entries.AsSpan(0, Count);

    /// <summary>Each row's coefficients by place. Those of reserve are empty.</summary>
    public List<double[]> Rows { get; } = [];

    /// <summary>The number of the network's places.</summary>
    public int Places => Rows[EnergyRow].Length;

    /// <summary>A further place, whose energy counts in one row alone.</summary>
    public int OnlyIn(int row) => Places + row;

    public void Open(double[] deliveryFactors)
    {
        Count = 0;
        Rows.Clear();
        Rows.Add(deliveryFactors);
        Rows.Add([]);
    }

    /// <summary>Adds an entry that stands idle, and returns its index.</summary>
    /// <param name="place">Where its energy counts.</param>
    /// <param name="size">In MW. It is negative for one that takes energy or reserve.</param>
    /// <param name="energyPrice">Per MWh, or <see cref="Block.None"/>.</param>
    /// <param name="reservePrice">Likewise.</param>
    /// <param name="priority">One of the <see cref="Priorities"/>.</param>
    public int Add(int place, double size, double energyPrice, double reservePrice, int priority)
    {
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
        }

        var sign = size < 0 ? -1 : 1;
        ref var entry = ref entries[Count];
        entry.Place = place;
        entry.Priority = priority;
        entry.Sign = sign;
        entry.Size = Math.Abs(size);
        entry.EnergyCost = energyPrice == Block.None ? Block.None : sign * energyPrice;
        entry.ReserveCost = reservePrice == Block.None ? Block.None : sign * reservePrice;
        entry.MainUse = Uses.Idle;
        entry.BasicUses = 0;
        return Count++;
    }

    /// <summary>What a MW of one use of an entry adds to a row.</summary>
    public double Coefficient(in NodalEntry entry, int use, int row) =>
        entry.Sign
        * (
            use == Uses.Idle ? 0
            : use == Uses.Reserve ? (row == ReserveRow ? 1 : 0)
            : entry.Place >= Places ? (entry.Place == OnlyIn(row) ? 1 : 0)
            : row == ReserveRow ? 0
            : Rows[row][entry.Place]
        );

    /// <summary>Turns a value for each row into one for a MW at each place, the further ones too: eq. (N9).</summary>
    public void Spread(ReadOnlySpan<double> byRow, ref double[] byPlace)
    {
        if (byPlace.Length < OnlyIn(byRow.Length))
        {
            byPlace = new double[2 * OnlyIn(byRow.Length)];
        }

        Array.Clear(byPlace, 0, Places);
        for (var row = 0; row < byRow.Length; row++)
        {
            var coefficients = Rows[row];
            for (var place = 0; place < coefficients.Length; place++)
            {
                byPlace[place] += byRow[row] * coefficients[place];
            }
        }

        byRow.CopyTo(byPlace.AsSpan(Places));
    }
}

/// <summary>An entry of a <see cref="NodalBook"/>, with its state in the search for prices.</summary>
internal struct NodalEntry
{
    public int Place;
    public int Priority;

    /// <summary>1 if it gives energy and reserve, and -1 if it takes them.</summary>
    public double Sign;

    /// <summary>In MW, 0 or more.</summary>
    public double Size;

    /// <summary>It is negative for a value, and infinite if that use is not on offer.</summary>
    public double EnergyCost;
    public double ReserveCost;

    /// <summary>Tiny additions to those costs, which settle ties.</summary>
    public double EnergyNudge;
    public double ReserveNudge;

    /// <summary>The use that takes whatever its basic uses do not.</summary>
    public int MainUse;

    /// <summary>One bit for each use whose amount the rows decide.</summary>
    public int BasicUses;

    /// <summary>Once the search has ended, the share of its size that goes to each use.</summary>
    public ByUse<double> Shares;

    /// <summary>What a MW of each use earns at some prices, or how that moves with them.</summary>
    public readonly ByUse<double> Worth(ReadOnlySpan<double> placePrices, double reservePrice, bool lessCost)
    {
        var worth = default(ByUse<double>);
        worth[Uses.Energy] = (Sign * placePrices[Place]) - (lessCost ? EnergyCost : 0);
        worth[Uses.Reserve] = (Sign * reservePrice) - (lessCost ? ReserveCost : 0);
        return worth;
    }

    public readonly double Cost(int use, double nudgeWeight) =>
        use == Uses.Energy ? EnergyCost + (nudgeWeight * EnergyNudge)
        : use == Uses.Reserve ? ReserveCost + (nudgeWeight * ReserveNudge)
        : 0;
}
