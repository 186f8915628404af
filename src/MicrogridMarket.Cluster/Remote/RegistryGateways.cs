using MicrogridMarket.Cluster.Hosting;
using Orleans.Messaging;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>
/// The silos on the <see cref="SiloRegistry"/>, as a client's gateways. So a silent one carries no more calls, even
/// before it is declared dead.
/// </summary>
internal sealed class RegistryGateways(SiloInfo[] first) : IGatewayListProvider
{
    private volatile SiloInfo[] silos = first;

    public SiloInfo[] Silos
    {
        get => silos;
        set => silos = value;
    }

    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(1);

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public Task<IList<Uri>> GetGateways() =>
        Task.FromResult<IList<Uri>>([
            .. silos.Select(silo =>
            {
                var address = SiloAddress.FromParsableString(silo.Address);
                return SiloAddress.New(address.Endpoint.Address, silo.GatewayPort, address.Generation).ToGatewayUri();
            }),
        ]);
}
