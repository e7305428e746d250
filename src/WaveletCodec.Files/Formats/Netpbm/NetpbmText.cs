namespace WaveletCodec.Files.Formats.Netpbm;

/// <summary>The numbers, white space and comments that make up Netpbm's headers and plain samples.</summary>
internal static class NetpbmText
{
    private const int MostCommentBytes = 1 << 20;

    public static bool IsSpace(int next) => next is ' ' or (>= '\t' and <= '\r');

    /// <summary>Skips white space and comments, which <paramref name="comments"/> collects.</summary>
    public static void SkipSpace(this ByteReader input, StringBuilder? comments = null)
    {
        for (int next = input.PeekByte(); next == '#' || IsSpace(next); next = input.PeekByte())
        {
            _ = next == '#' ? input.SkipComment(comments) : input.ReadByte();
        }
    }

    /// <summary>Returns the byte that ended the comment.</summary>
    public static int SkipComment(this ByteReader input, StringBuilder? comments)
    {
        int next;
        for (input.ReadByte(); (next = input.ReadByte()) is not ('\n' or '\r' or -1);)
        {
            comments?.Append(comments.Length < MostCommentBytes ? (char)next : throw new NotSupportedException("Its header has over a megabyte of comments."));
        }

        comments?.Append('\n');
        return next;
    }

    public static int ReadNumber(this ByteReader input, string what, StringBuilder comments)
    {
        long value = input.ReadDigit(what, comments);
        while (input.PeekByte() is >= '0' and <= '9')
        {
            value = (value * 10) + (input.ReadByte() - '0');
            if (value > int.MaxValue)
            {
                throw new InvalidDataException($"The {what} is over {int.MaxValue}.");
            }
        }

        return (int)value;
    }

    public static int ReadDigit(this ByteReader input, string what, StringBuilder comments)
    {
        input.SkipSpace(comments);
        int next = input.ReadByte();
        return next is >= '0' and <= '9' ? next - '0' : throw Unexpected(next, what);
    }

    public static InvalidDataException Unexpected(int found, string what) => new(found < 0
        ? $"The file is cut: it ends before the {what}."
        : $"The file is damaged: it has {(found is > ' ' and <= '~' ? $"'{(char)found}'" : $"byte {found}")} in place of the {what}.");
}
