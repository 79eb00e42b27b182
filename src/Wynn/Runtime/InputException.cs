using System.Runtime.CompilerServices;
using Wynn.Runtime;

namespace Wynn;

/// <summary>The caller's input cannot be used. The message names the argument or column and the remedy.</summary>
public sealed class InputException(string message) : ArgumentException(message)
{
    internal static void ThrowUnless(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }

    internal static void ThrowUnless(
        bool holds,
        [InterpolatedStringHandlerArgument(nameof(holds))] ref FailureMessage message
    )
    {
        if (!holds)
        {
            throw new InputException(message.Finish());
        }
    }
}
