// Encodes a picture, and decodes a part of it at half size.
#include <stdio.h>
#include <stdlib.h>
#include <wavelet.h>

enum { WIDTH = 640, HEIGHT = 480 };
static uint8_t rgb[HEIGHT][WIDTH][3];

static void check(wavelet_status status)
{
    if (status < 0)
    {
        fprintf(stderr, "%s\n", wavelet_error());
        exit(1);
    }
}

int main(void)
{
    for (int y = 0; y < HEIGHT; y++)
    {
        for (int x = 0; x < WIDTH; x++)
        {
            rgb[y][x][0] = x * 255 / WIDTH;
            rgb[y][x][1] = y * 255 / HEIGHT;
        }
    }

    wavelet_image image = {.struct_size = sizeof image, .pixels = rgb, .size = sizeof rgb, .width = WIDTH, .height = HEIGHT, .channels = 3};
    wavelet_encode_options how = {.struct_size = sizeof how, .target = WAVELET_BITS_PER_PIXEL, .value = 0.5};
    wavelet_bytes file;
    check(wavelet_encode(&image, &how, &file));

    wavelet_limits limits = {.struct_size = sizeof limits, .max_pixels = 100000000, .max_memory = 256 << 20};
    wavelet_decode_options wanted = {.struct_size = sizeof wanted, .limits = &limits, .x = 320, .width = 320, .height = 200, .reduce = 1};
    wavelet_image part = {.struct_size = sizeof part};
    check(wavelet_identify(file.data, file.size, &wanted, &part, NULL));
    part.pixels = malloc(part.size);
    check(wavelet_decode(file.data, file.size, &wanted, &part));

    printf("%dx%d pixels from %zu bytes\n", part.width, part.height, file.size);
    free(part.pixels);
    wavelet_free(&file);
    return 0;
}
