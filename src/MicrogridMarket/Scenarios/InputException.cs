namespace MicrogridMarket.Scenarios;

/// <summary>The input cannot be used. The message has one line for each problem, and is meant for the user.</summary>
/// <param name="message">What is wrong, and where.</param>
public sealed class InputException(string message) : Exception(message);
