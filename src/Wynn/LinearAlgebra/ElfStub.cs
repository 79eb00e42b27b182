using System.Runtime.InteropServices;
using System.Text;

namespace Wynn.LinearAlgebra;

/// <summary>
/// Writes an x86-64 shared library without code: it needs other libraries, and defines functions at addresses that this
/// process already has. Neither is known at build time. The records and constants are those of elf(5).
/// </summary>
internal static class ElfStub
{
    private const int HeaderSize = 64,
        SegmentSize = 56,
        Segments = 3,
        EntrySize = 16,
        SymbolSize = 24;

    private enum SegmentType : uint
    {
        Load = 1,
        Dynamic = 2,
        Stack = 0x6474e551,
    }

    private enum Tag : long
    {
        End = 0,
        Needed = 1,
        Hash = 4,
        Strings = 5,
        Symbols = 6,
        StringsSize = 10,
        SymbolSize = 11,
    }

    /// <summary>The file: its header, segments, dynamic entries, symbols, hash table and strings.</summary>
    public static byte[] Build(IReadOnlyList<string> libraries, IReadOnlyDictionary<string, nint> functions)
    {
        List<byte> strings = [0];
        int AddString(string text)
        {
            int offset = strings.Count;
            strings.AddRange(Encoding.UTF8.GetBytes(text + '\0'));
            return offset;
        }

        Entry[] needed = [.. libraries.Select(path => new Entry(Tag.Needed, AddString(path)))];
        Symbol[] symbols =
        [
            default,
            .. functions.Select(pair => Symbol.AbsoluteFunction(AddString(pair.Key), pair.Value)),
        ];

        // The numbers of buckets and symbols, then one bucket, whose chain runs from the last symbol down to 0.
        int[] hash = [1, symbols.Length, symbols.Length - 1, 0, .. Enumerable.Range(0, symbols.Length - 1)];

        const int EntriesAt = HeaderSize + (Segments * SegmentSize),
            OtherEntries = 6;
        int symbolsAt = EntriesAt + ((needed.Length + OtherEntries) * EntrySize);
        int hashAt = symbolsAt + (symbols.Length * SymbolSize);
        int stringsAt = hashAt + (hash.Length * sizeof(int));
        Entry[] entries =
        [
            .. needed,
            new(Tag.Symbols, symbolsAt),
            new(Tag.SymbolSize, SymbolSize),
            new(Tag.Hash, hashAt),
            new(Tag.Strings, stringsAt),
            new(Tag.StringsSize, strings.Count),
            new(Tag.End, 0),
        ];
        Segment[] segments =
        [
            Segment.Writable(SegmentType.Load, 0, stringsAt + strings.Count, Environment.SystemPageSize),
            Segment.Writable(SegmentType.Dynamic, EntriesAt, symbolsAt - EntriesAt, sizeof(long)),
            // Without it the loader would make every stack executable.
            Segment.Writable(SegmentType.Stack, 0, 0, sizeof(long)),
        ];
        return [.. Header(), .. Bytes(segments), .. Bytes(entries), .. Bytes(symbols), .. Bytes(hash), .. strings];
    }

    private static byte[] Header()
    {
        const byte Wide = 2;
        const byte LittleEndian = 1;
        const byte Version = 1;
        const short SharedLibrary = 3;
        const short Amd64 = 62;
        return
        [
            .. "\u007fELF"u8,
            .. Bytes<byte>(Wide, LittleEndian, Version),
            .. new byte[9],
            .. Bytes(SharedLibrary, Amd64),
            .. Bytes<int>(Version),
            // The entry point, the segments' offset and the sections' offset; then the flags.
            .. Bytes<long>(0, HeaderSize, 0),
            .. Bytes(0),
            // There are no sections.
            .. Bytes<short>(HeaderSize, SegmentSize, Segments, 0, 0, 0),
        ];
    }

    private static byte[] Bytes<T>(params T[] records)
        where T : unmanaged => MemoryMarshal.AsBytes(records.AsSpan()).ToArray();

    private readonly record struct Entry(Tag Tag, long Value);

    private readonly record struct Symbol(int Name, byte Kind, byte Visibility, ushort Section, long Address, long Size)
    {
        private const byte GlobalFunction = 0x12;
        private const ushort Absolute = 0xfff1;

        public static Symbol AbsoluteFunction(int name, nint address) =>
            new(name, GlobalFunction, 0, Absolute, address, 0);
    }

    private readonly record struct Segment(
        SegmentType Type,
        int Access,
        long Offset,
        long Address,
        long PhysicalAddress,
        long FileSize,
        long MemorySize,
        long Alignment
    )
    {
        private const int ReadWrite = 6;

        public static Segment Writable(SegmentType type, int offset, int size, int alignment) =>
            new(type, ReadWrite, offset, offset, offset, size, size, alignment);
    }
}
