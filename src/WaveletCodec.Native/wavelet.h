/* WaveletCodec: encodes and decodes .wvl and JPEG 2000 images. MIT licence. The manual is docs/c.md.
 *
 * Start each structure as {.struct_size = sizeof it}: zero is every other field's default, and later versions only add fields at the end.
 * Options may be NULL. Any number of threads may call at once, and so may a forked child. */
#ifndef WAVELET_H
#define WAVELET_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t wavelet_status; /* Failures are negative, and wavelet_error says more. */
enum {
    WAVELET_OK = 0,
    WAVELET_PARTIAL = 1, /* A picture was made from a cut or damaged file, as allow_partial asked. */
    WAVELET_BAD_ARGUMENT = -1,
    WAVELET_UNSUPPORTED = -2,
    WAVELET_DAMAGED = -3,
    WAVELET_TRUNCATED = -4,
    WAVELET_OVER_LIMIT = -5,
    WAVELET_TARGET_TOO_SMALL = -6,
    WAVELET_OUT_OF_MEMORY = -7,
    WAVELET_CANCELLED = -8,
    WAVELET_FAILED = -9
};

enum { WAVELET_WVL, WAVELET_JP2, WAVELET_J2K, WAVELET_JPH, WAVELET_JHC };                                  /* format */
enum { WAVELET_U8, WAVELET_U16, WAVELET_I8, WAVELET_I16, WAVELET_U32, WAVELET_I32, WAVELET_F16, WAVELET_F32 }; /* sample_type */
enum { WAVELET_QUALITY = 1, WAVELET_BYTES, WAVELET_BITS_PER_PIXEL, WAVELET_PSNR, WAVELET_SCORE, WAVELET_MAX_ERROR, WAVELET_LOSSLESS }; /* target */
enum { WAVELET_FAST = 1, WAVELET_BALANCED, WAVELET_BEST };                                                 /* effort */
enum { WAVELET_TUNE_PSNR = 1, WAVELET_TUNE_VISUAL };                                                       /* tune */
enum { WAVELET_ICC_PROFILE, WAVELET_EXIF, WAVELET_XMP };                                                   /* kind of metadata */
enum {                                                                                                     /* flags */
    WAVELET_ALPHA = 1,    /* The last channel is alpha. Of 2 or 4 channels it is anyway, */
    WAVELET_NO_ALPHA = 2, /* unless this is set. */
    WAVELET_PADDING = 4,  /* The last channel is unused, as in BGRX. */
    WAVELET_BGR = 8,
    WAVELET_PREMULTIPLIED = 16,
    WAVELET_BOTTOM_UP = 32,
    WAVELET_PLANAR = 64,        /* Each channel is a plane of height x stride bytes. */
    WAVELET_HAS_NO_DATA = 128,  /* The field no_data is in use. */
    WAVELET_DROP_CHANNELS = 256 /* A decode may leave out the alpha or colour that the buffer lacks. */
};

typedef struct wavelet_bytes {
    const void *data;
    size_t size;
} wavelet_bytes;

/* Pixels in the caller's memory. */
typedef struct wavelet_image {
    size_t struct_size;
    void *pixels;
    size_t size;   /* Bytes at pixels. */
    size_t stride; /* Bytes from one row to the next, or 0 for rows without padding. */
    int32_t width, height, channels, sample_type;
    int32_t range; /* The largest sample less the smallest, such as 4095 for 12 bits, or 0 for all of the type's. */
    uint32_t flags;
    double no_data;                       /* The value that marks a sample with no measurement. */
    double dpi_x, dpi_y;                  /* Pixels per inch, or 0. */
    wavelet_bytes icc_profile, exif, xmp; /* For encoding. wavelet_metadata reads them. */
} wavelet_image;

/* What a file, or one page of it, holds. */
typedef struct wavelet_info {
    size_t struct_size;
    size_t next_page;      /* The offset from which the bytes are a file that begins with the next page, or 0 if there is none. */
    int32_t width, height; /* At full size. */
    int32_t format, is_cmyk;
    double max_error; /* The most by which a sample is off: 0 if lossless, and negative if the file does not say. */
} wavelet_info;

/* What to refuse, before memory is allocated for it. */
typedef struct wavelet_limits {
    size_t struct_size;
    int64_t max_pixels, max_memory;
    int32_t max_side, max_channels, max_pages, max_metadata_bytes;
} wavelet_limits;

typedef struct wavelet_encode_options {
    size_t struct_size;
    const wavelet_limits *limits;
    const volatile int32_t *cancel; /* The call stops within a second of this becoming non-zero. */
    double value;                   /* The target's figure. With no target, the quality is 75. */
    int32_t target, effort, tune, format;
    int32_t layers;  /* Quality layers, for JP2 and J2K. */
    int32_t threads; /* The most to use, or 0 for all cores. */
} wavelet_encode_options;

typedef struct wavelet_decode_options {
    size_t struct_size;
    const wavelet_limits *limits;
    const volatile int32_t *cancel;
    int32_t x, y, width, height; /* A region in full-size pixels, or all zero for the whole. */
    int32_t clip;                /* Whether the region may reach past the edges. */
    int32_t reduce;              /* How many times to halve the size. */
    int32_t page;                /* Counted from 0. */
    int32_t layers;              /* How many quality layers of JPEG 2000 to use, or 0 for all. */
    int32_t allow_partial, threads;
} wavelet_decode_options;

/* Reads a file's header. Describes in image, which then lacks only its pixels, what a decode with these options gives. Either result may be NULL. */
wavelet_status wavelet_identify(const void *file, size_t size, const wavelet_decode_options *options, wavelet_image *image, wavelet_info *info);

/* Fills image->pixels. The width and height must be those from wavelet_identify, but the layout may be another. */
wavelet_status wavelet_decode(const void *file, size_t size, const wavelet_decode_options *options, const wavelet_image *image);

/* Copies one kind of metadata out of a file. The result is empty if the file has none. */
wavelet_status wavelet_metadata(const void *file, size_t size, const wavelet_decode_options *options, int32_t kind, wavelet_bytes *result);

/* Makes a file of one image, or a .wvl file of several. */
wavelet_status wavelet_encode(const wavelet_image *image, const wavelet_encode_options *options, wavelet_bytes *result);
wavelet_status wavelet_encode_pages(const wavelet_image *const *pages, size_t count, const wavelet_encode_options *options, wavelet_bytes *result);

/* Frees a result, and makes it empty. A call that fails leaves its result empty. */
void wavelet_free(wavelet_bytes *result);

/* Why this thread's last call failed, in UTF-8, or "". The text is valid until the thread's next call. */
const char *wavelet_error(void);

#ifdef __cplusplus
}
#endif
#endif
