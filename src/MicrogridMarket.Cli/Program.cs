using MicrogridMarket.Cli;
using MicrogridMarket.Cli.Terminal;

return await Tool.Run(args, Streams.Standard());
