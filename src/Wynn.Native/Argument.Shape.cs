namespace Wynn.Native;

internal readonly partial struct Argument
{
    /// <summary>Whether an argument that may also be a vector is to be read with <see cref="AsMatrix"/>.</summary>
    public bool IsMatrix => value.Kind == Kind.Matrix;
}
