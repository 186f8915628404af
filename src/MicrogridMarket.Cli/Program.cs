using MicrogridMarket.Cli;
using MicrogridMarket.Cli.Terminal;

StartupProfile.Use(args);
return await Tool.Run(args, Streams.Standard());
