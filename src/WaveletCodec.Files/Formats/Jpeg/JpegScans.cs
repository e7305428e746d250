using System.Numerics;
using WaveletCodec.Files.Formats.Whole;

namespace WaveletCodec.Files.Formats.Jpeg;

/// <summary>
/// Walks a JPEG's coded data to see that every block is there. Like most decoders, the library paints what is missing and says nothing.
/// Only the lengths of codes matter, and in a progressive file which coefficients are not zero (T.81, sections F.2.2 and G.1.2).
/// </summary>
internal sealed class JpegScans(FileWork work)
{
    private const int MostScans = 500, MostTables = 4 * MostScans, LastCoefficient = 63, MostZeros = 256;

    private readonly ushort[]?[] tables = new ushort[8][];
    private Component[] components = [];
    private int width, height, restartInterval, scans, tableCount;
    private bool isProgressive;

    /// <summary>Codings other than Huffman's are left for the library to refuse by name.</summary>
    public static void Check(List<JpegSegment> segments, bool hasEnd, FileWork work)
    {
        var walk = new JpegScans(work);
        foreach (var segment in segments)
        {
            if (segment.Marker is > JpegSegment.Progressive and <= 0xCF and not JpegSegment.HuffmanTables)
            {
                return;
            }

            walk.Read(segment);
        }

        // With its end marker a file may stop after any scan that has given each component something. Without one it must be complete.
        if (walk.scans == 0 || walk.components.Any(component => hasEnd ? (component.Begun & 1) == 0 : component.Finished != ulong.MaxValue))
        {
            throw ScanBits.EndsEarly();
        }

        if (walk.components.Any(component => component.Finished != ulong.MaxValue))
        {
            work.Warn("Its last progressive scans are missing, so it has less detail than it was made with.");
        }
    }

    private static InvalidDataException Damaged(string what) => new($"The JPEG file is damaged: {what}.");

    // From the first coefficient to the last, both included.
    private static ulong Span(int first, int last) => first > last ? 0 : (ulong.MaxValue << first) & (ulong.MaxValue >> (LastCoefficient - last));

    private void Read(JpegSegment segment)
    {
        var content = segment.Content.Span;
        switch (segment.Marker)
        {
            case JpegSegment.Baseline or JpegSegment.Extended or JpegSegment.Progressive:
                if (components.Length > 0 || content is not [_, _, _, _, _, >= 1 and <= 4 and var count, .. var list] || list.Length < 3 * count)
                {
                    throw Damaged("its frame header makes no sense");
                }

                (height, width, isProgressive) = ((int)ByteOrder.Big(content[1..3]), (int)ByteOrder.Big(content[3..5]), segment.Marker == JpegSegment.Progressive);
                work.Limits.Check(width, height, count);
                work.CheckRoomForWhole(new(width, height, new(count, SampleType.Unsigned8)), Library.Copies);
                components = [.. list[..(3 * count)].ToArray().Chunk(3).Select(entry => new Component(entry[0], Math.Max(1, entry[1] >> 4), Math.Max(1, entry[1] & 15)))];
                break;
            case JpegSegment.HuffmanTables:
                while (content.Length > 16 && 17 + content[1..17].ToArray().Sum(count => count) is var length && length <= content.Length)
                {
                    tables[((content[0] >> 2) & 4) | (content[0] & 3)] = ++tableCount <= MostTables ? ScanBits.Table(content[1..17], content[17..]) : throw Damaged("it has too many tables");
                    content = content[length..];
                }

                break;
            case JpegSegment.RestartInterval when content.Length == 2:
                restartInterval = (int)ByteOrder.Big(content);
                break;
            case JpegSegment.StartOfScan:
                ReadScan(content, segment.Following.Span);
                break;
        }
    }

    private void ReadScan(ReadOnlySpan<byte> header, ReadOnlySpan<byte> data)
    {
        if (++scans > MostScans || header is not [>= 1 and <= 4 and var count, .. var list, var first, var last, var precision] || list.Length != 2 * count
            || (isProgressive && (first > last || last > LastCoefficient || (first == 0 ? last > 0 : count > 1))))
        {
            throw Damaged("a scan's header makes no sense");
        }

        var scan = isProgressive ? new Scan(first, last, Refines: precision >> 4 != 0) : new(0, LastCoefficient, Refines: false);
        var members = list.ToArray().Chunk(2).Select(entry => (
            Component: Array.Find(components, component => component.Id == entry[0]) ?? throw Damaged("a scan names an unknown component"),
            Dc: tables[(entry[1] >> 4) & 3] ?? (scan is { First: 0, Refines: false } ? throw Damaged("a Huffman table is missing") : []),
            Ac: tables[4 + (entry[1] & 3)] ?? (scan.Last > 0 ? throw Damaged("a Huffman table is missing") : []))).ToArray();

        // A scan of one component has no padding to whole units.
        var (across, down) = count == 1 ? (members[0].Component.Across, members[0].Component.Down) : (1, 1);
        int units = Ceiling(width * across, 8 * components.Max(component => component.Across)) * Ceiling(height * down, 8 * components.Max(component => component.Down));
        if (scan.First > 0 && (members[0].Component.Begun & 1) == 0)
        {
            throw Damaged("its scans are out of order");
        }

        var bits = new ScanBits(data);
        for (int unit = 0, emptyBlocks = 0; unit < units; unit++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (restartInterval > 0 && unit > 0 && unit % restartInterval == 0)
            {
                bits.Restart((unit / restartInterval) - 1);
                emptyBlocks = 0;
            }

            foreach (var (component, dc, ac) in members)
            {
                if (scan.First > 0)
                {
                    ReadPartOfBlock(ref bits, ac, scan, ref (component.NotZero ??= new ulong[units])[unit], ref emptyBlocks);
                    continue;
                }

                for (int block = count == 1 ? 1 : component.Across * component.Down; block > 0; block--)
                {
                    ReadBlock(ref bits, dc, ac, scan);
                }
            }
        }

        if (bits.HasSurplus)
        {
            work.Warn("Its coded data goes on after the last block, which can be a sign of damage.");
        }

        // An unfinished download is filled up with zeros, and any zeros decode. They are sound only where they are the code for a flat block.
        if (!isProgressive && members.Any(member => (byte)member.Ac[0] != 0) && bits.Used.IndexOf(new byte[MostZeros]) >= 0)
        {
            work.Warn("Its coded data has a long run of zeros, so a part of the picture is probably missing.");
        }

        foreach (var (component, _, _) in members)
        {
            component.Begun |= Span(scan.First, scan.Last);
            component.Finished |= !isProgressive || (precision & 15) == 0 ? Span(scan.First, scan.Last) : 0;
        }
    }

    private static int Ceiling(int value, int divisor) => (value + divisor - 1) / divisor;

    private static void ReadBlock(ref ScanBits shared, ushort[] dc, ushort[] ac, Scan scan)
    {
        var bits = shared;
        if (scan.Refines)
        {
            bits.Read(1);
        }
        else
        {
            bits.Skip(bits.ReadSymbol(dc) & 15);
        }

        for (int at = 1; at <= scan.Last; at++)
        {
            int symbol = bits.ReadSymbol(ac);
            bits.Skip(symbol & 15);
            at += (symbol & 15) != 0 || symbol == 0xF0 ? symbol >> 4 : LastCoefficient;
        }

        shared = bits;
    }

    // A refining scan counts only zeros in its runs, and gives a bit to each other coefficient that it passes.
    private static void ReadPartOfBlock(ref ScanBits bits, ushort[] table, Scan scan, ref ulong notZero, ref int emptyBlocks)
    {
        int at = scan.First;
        while (emptyBlocks == 0 && at <= scan.Last)
        {
            var (run, size) = Math.DivRem(bits.ReadSymbol(table), 16);
            if (size == 0 && run < 15)
            {
                emptyBlocks = (1 << run) + bits.Read(run);
                break;
            }

            bits.Skip(size);
            ulong zeros = Span(at, scan.Last) & (scan.Refines ? ~notZero : ulong.MaxValue);
            for (; run > 0; run--)
            {
                zeros &= zeros - 1;
            }

            int target = BitOperations.TrailingZeroCount(zeros);
            SkipCorrections(ref bits, scan, notZero & Span(at, Math.Min(target, scan.Last)));
            notZero |= size > 0 ? zeros & (0 - zeros) : 0;
            at = target + 1;
        }

        if (emptyBlocks > 0)
        {
            SkipCorrections(ref bits, scan, notZero & Span(at, scan.Last));
            emptyBlocks--;
        }
    }

    private static void SkipCorrections(ref ScanBits bits, Scan scan, ulong passed)
    {
        for (int count = scan.Refines ? BitOperations.PopCount(passed) : 0; count > 0; count -= 16)
        {
            bits.Read(Math.Min(count, 16));
        }
    }

    private readonly record struct Scan(int First, int Last, bool Refines);

    private sealed record Component(int Id, int Across, int Down)
    {
        /// <summary>A bit for each coefficient that some scan has covered.</summary>
        public ulong Begun { get; set; }

        /// <summary>A bit for each that has its full precision.</summary>
        public ulong Finished { get; set; }

        public ulong[]? NotZero { get; set; }
    }
}
