using System.Runtime.InteropServices;

namespace Wynn.Native;

// These mirror wynn.h, which documents them.
public enum Status
{
    Ok,
    InvalidArgument,
    OutOfMemory,
    Cancelled,
    Unavailable,
    InternalError,
}

internal enum Kind : long
{
    Number = 1,
    Text,
    Vector,
    Matrix,
    Integers,
    List,
    Output,
    Complex,
    Integers8,
    Integers64,
    Integers16,
}

[StructLayout(LayoutKind.Sequential)]
public unsafe struct Value
{
    internal byte* Name;
    internal Kind Kind;
    internal long Rows;
    internal long Columns;
    internal void* Data;
    internal double Number;
}

[StructLayout(LayoutKind.Sequential)]
public unsafe struct Progress
{
    internal delegate* unmanaged<void*, byte*, long, long, int> Callback;
    internal void* Context;
}

/// <summary>One call as the loader forwards it (core_call in loader.h).</summary>
[StructLayout(LayoutKind.Sequential)]
public unsafe struct CoreCall
{
    internal Value* Arguments;
    internal long Count;
    internal Progress* Progress;
    internal Value** Result;
    internal byte* HostLibrary;
    internal byte* Error;
    internal long ErrorCapacity;
    internal int* Abandoned;
}
