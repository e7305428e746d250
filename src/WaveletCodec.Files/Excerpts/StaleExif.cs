namespace WaveletCodec.Files.Excerpts;

/// <summary>Gives an EXIF block an excerpt's size, and removes its thumbnail. Nothing moves, because maker notes hold offsets of their own.</summary>
internal static class StaleExif
{
    public static ReadOnlyMemory<byte> Correct(ReadOnlyMemory<byte> original, Excerpt excerpt)
    {
        long used = 0;
        if (Exif.Open(original) is not { } reader || reader.Read(reader.First, (offset, length) => used = Math.Max(used, offset + length)) is not { } main)
        {
            return original;
        }

        byte[] block = original.ToArray();
        var camera = main.Children.GetValueOrDefault(Tag.Exif) ?? new();
        foreach (var (directory, across, down) in (ReadOnlySpan<(TagDirectory, int, int)>)[(main, Tag.Width, Tag.Height), (camera, Tag.ExifWidth, Tag.ExifHeight)])
        {
            SetWhole(directory[across], (_, _) => excerpt.Width);
            SetWhole(directory[down], (_, _) => excerpt.Height);
        }

        foreach (var subject in (ReadOnlySpan<Field?>)[camera[Tag.SubjectArea], camera[Tag.SubjectLocation]])
        {
            SetWhole(subject, (value, index) => Math.Max(0, value - (index == 0 ? excerpt.Left : index == 1 ? excerpt.Top : 0)) / excerpt.Scale);
        }

        foreach (var density in (ReadOnlySpan<Field?>)[main[Tag.XResolution], main[Tag.YResolution], camera[Tag.FocalXResolution], camera[Tag.FocalYResolution]])
        {
            if (excerpt.Scale > 1 && density is { Type: FieldType.Rational, Count: 1 } && density.Real(0) > 0)
            {
                Overwrite(density, Field.Fraction(density.Real(0) / excerpt.Scale));
            }
        }

        if (main.Next == 0)
        {
            return block;
        }

        // The thumbnail may show what a crop is meant to hide, so its bytes go too.
        var thumbnail = reader.Read(main.Next) ?? new();
        block.AsSpan((int)main.NextAt, Math.Min(4, block.Length - (int)main.NextAt)).Clear();
        long end = block.Length;
        foreach (var (offsets, lengths) in (ReadOnlySpan<(int, int)>)[(Tag.ThumbnailOffset, Tag.ThumbnailLength), (Tag.StripOffsets, Tag.StripLengths)])
        {
            foreach (var (offset, length) in (thumbnail[offsets]?.Integers ?? []).Zip(thumbnail[lengths]?.Integers ?? []))
            {
                if (offset >= TagWriter.HeaderBytes && offset < block.Length && length > 0)
                {
                    block.AsSpan((int)offset, (int)Math.Min(length, block.Length - offset)).Clear();
                    end = offset >= used && length >= block.Length - offset - 1 ? Math.Min(end, offset) : end;
                }
            }
        }

        return block.AsMemory(0, (int)end);

        void SetWhole(Field? field, Func<long, int, long> change)
        {
            if (field is { Type: FieldType.Short or FieldType.Long })
            {
                Overwrite(field, Field.Of(field.Type, field.Integers.Select(change)));
            }
        }

        void Overwrite(Field field, Field value) => value.InOrder(main.IsBigEndian).CopyTo(block, field.Offset);
    }
}
