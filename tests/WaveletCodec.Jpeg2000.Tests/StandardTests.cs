using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Lifting;
using WaveletCodec.Jpeg2000.Packets;
using WaveletCodec.Support;

namespace WaveletCodec.Jpeg2000.Tests;

/// <summary>Compares the quick forms of the wavelets and of the packets' order with plain ones that follow T.800 step by step.</summary>
public sealed unsafe class StandardTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Rows_and_columns_of_every_length_and_parity_are_lifted_as_annex_f_says(bool isReversible)
    {
        var random = new Random(1);
        LiftingSteps steps = LiftingSteps.Of(isReversible, isInverse: false);
        foreach (var (start, length) in Enumerable.Range(4, 2 * 70).Select(index => (index % 2, index / 2)))
        {
            using var arena = new Arena();
            float[] line = [.. Enumerable.Range(0, length).Select(_ => (float)random.Next(-500, 500))];
            int[] cells = Array.ConvertAll(line, value => isReversible ? (int)value : BitConverter.SingleToInt32Bits(value));
            int[] expected = Array.ConvertAll(Lifted(line, start, isReversible), value => isReversible ? (int)value : BitConverter.SingleToInt32Bits(value));

            int* row = LiftingSteps.NewRow(arena, length);
            var halves = new Halves(LiftingSteps.NewRow(arena, length), LiftingSteps.NewRow(arena, length));
            cells.CopyTo(new Span<int>(row, length));
            halves.Split(row, start, length);
            steps.LiftRow(halves, halves, start, length);
            halves.Merge(row, start, length);
            Assert.Equal(expected, new Span<int>(row, length).ToArray());

            var columns = new ColumnLifter(arena, steps, new(0, start, 1, start + length));
            List<int> column = [];
            foreach (int cell in cells)
            {
                *columns.Row(columns.Arrived) = cell;
                for (columns.Advance(); start + column.Count < columns.Finished;)
                {
                    column.Add(*columns.Row(start + column.Count));
                }
            }

            Assert.Equal(expected, column);
        }
    }

    [Fact]
    public void Packets_come_in_the_five_orders_of_annex_b()
    {
        foreach (Random random in Enumerable.Range(0, 100).Select(seed => new Random(seed)))
        {
            (int left, int top, int levels) = (random.Next(20), random.Next(20), random.Next(4));
            Area area = new(left, top, left + random.Next(1, 40), top + random.Next(1, 40));
            Jpeg2000Component[] components = [.. Enumerable.Range(0, 3).Select(_ => new Jpeg2000Component(0, 0, 8, false, random.Next(1, 4), random.Next(1, 3)))];
            var style = new ComponentStyle(levels, new(2, 2), BlockStyle.None, true, [.. Enumerable.Range(0, levels + 1).Select(_ => new Shifts(random.Next(1, 4), random.Next(1, 4)))]);
            var order = (PacketOrder)random.Next(5);
            var parameters = Parameters.Of(3, new(order, Layers: 2, false), style, [new(QuantizationStyle.Derived, 1, [new(8, 0)])]);
            var tile = new Tile(new(area, area, components), area, parameters, [area, area, area], 0, null);

            // A precinct comes up at the first place of the reference grid that lies in it, and the loops nest as the order's letters say.
            var expected =
                from level in tile.Components.SelectMany(component => component.Levels)
                where !level.Area.IsEmpty
                let format = level.Component.Format
                from y in Starts(area.Top, area.Bottom, format.SubsamplingY << (levels - level.Resolution), level.PrecinctSize.Y)
                from x in Starts(area.Left, area.Right, format.SubsamplingX << (levels - level.Resolution), level.PrecinctSize.X)
                from layer in Enumerable.Range(0, 2)
                orderby order.ToString().ToUpperInvariant().Aggregate(0L, (key, letter) => (key << 14) + letter switch
                {
                    'L' => layer,
                    'R' => level.Resolution,
                    'C' => level.Component.Index,
                    _ => (y.Place << 7) + x.Place,
                })
                select new Packet(level, x.Precinct, y.Precinct, layer);
            Assert.Equal(expected, PacketSequence.Of(tile));
        }
    }

    // B.12.1.3.
    private static IEnumerable<(long Place, long Precinct)> Starts(long first, long end, int spacing, int precinctBits) =>
        from place in Enumerable.Range((int)first, (int)(end - first))
        let sample = (place + spacing - 1) / spacing
        where place % (spacing << precinctBits) == 0 || (place == first && sample % (1 << precinctBits) != 0)
        select ((long)place, (long)sample >> precinctBits);

    // F.4.8, without the scaling, which is part of the steps.
    private static float[] Lifted(float[] line, int start, bool isReversible)
    {
        Func<float, float>[] changes = isReversible
            ? [sum => -MathF.Floor(sum / 2), sum => MathF.Floor((sum + 2) / 4)]
            : [sum => sum * -1.586134342059924f, sum => sum * -0.052980118572961f, sum => sum * 0.882911075530934f, sum => sum * 0.443506852043971f];
        float[] values = [.. line];
        for (int step = 0; step < changes.Length; step++)
        {
            for (int at = (start + step + 1) % 2; at < values.Length; at += 2)
            {
                values[at] += changes[step](values[Math.Abs(at - 1)] + values[at + 1 < values.Length ? at + 1 : at - 1]);
            }
        }

        return values;
    }
}
