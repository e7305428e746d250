// What only a C caller meets: layouts, structures of other sizes, null pointers, signals and forks. The Python tests cover the rest.
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wavelet.h>

#define EXPECT(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s: %s\n", __LINE__, #condition, wavelet_error()), _exit(1)))
#define REFUSED(call, status, cause) EXPECT((call) == (status) && strstr(wavelet_error(), cause))

enum { WIDTH = 600, HEIGHT = 530 };
static uint8_t rgb[HEIGHT][WIDTH][3];
static const wavelet_image picture = {.struct_size = sizeof picture, .pixels = rgb, .size = sizeof rgb, .width = WIDTH, .height = HEIGHT, .channels = 3};
static const wavelet_encode_options exact = {.struct_size = sizeof exact, .target = WAVELET_LOSSLESS, .effort = WAVELET_FAST, .threads = 4};
static wavelet_bytes file;
static _Atomic int is_over;

static void *round_trip(void *unused)
{
    wavelet_bytes again;
    wavelet_image image = picture;
    image.pixels = malloc(sizeof rgb);
    EXPECT(wavelet_encode(&picture, &exact, &again) == WAVELET_OK && again.size == file.size && !memcmp(again.data, file.data, file.size));
    EXPECT(wavelet_decode(again.data, again.size, NULL, &image) == WAVELET_OK && !memcmp(image.pixels, rgb, sizeof rgb));
    wavelet_free(&again);
    free(image.pixels);
    return unused;
}

static void bitmaps_keep_their_layout_in_both_formats(void)
{
    static uint8_t bitmap[HEIGHT][WIDTH + 2][4], planes[3][HEIGHT][WIDTH];
    for (int format = WAVELET_WVL; format <= WAVELET_JHC; format++)
    {
        wavelet_encode_options options = exact;
        wavelet_info info = {.struct_size = sizeof info};
        wavelet_image image = picture, planar = picture;
        wavelet_bytes coded;
        options.format = format;
        image.pixels = bitmap, image.size = sizeof bitmap, image.stride = sizeof *bitmap, image.channels = 4;
        image.flags = WAVELET_BGR | WAVELET_PADDING | WAVELET_BOTTOM_UP;
        planar.pixels = memset(planes, 0, sizeof planes), planar.flags = WAVELET_PLANAR;

        EXPECT(wavelet_decode(file.data, file.size, NULL, &image) == WAVELET_OK);
        EXPECT(bitmap[HEIGHT - 8][9][2] == rgb[7][9][0] && bitmap[0][0][3] == 255 && bitmap[0][WIDTH][0] == 0);
        EXPECT(wavelet_encode(&image, &options, &coded) == WAVELET_OK);
        EXPECT(wavelet_identify(coded.data, coded.size, NULL, NULL, &info) == WAVELET_OK && info.format == format && info.width == WIDTH);
        EXPECT(wavelet_decode(coded.data, coded.size, NULL, &planar) == WAVELET_OK && planes[0][7][9] == rgb[7][9][0] && planes[2][500][9] == rgb[500][9][2]);

        planar.channels = 1;
        REFUSED(wavelet_decode(coded.data, coded.size, NULL, &planar), WAVELET_BAD_ARGUMENT, "cannot hold");
        planar.flags = WAVELET_DROP_CHANNELS;
        EXPECT(wavelet_decode(coded.data, coded.size, NULL, &planar) == WAVELET_OK);
        wavelet_free(&coded);
    }
}

// Rows that lie far apart span more than one managed buffer can, and take little real memory.
static void a_buffer_may_pass_2_gib(void)
{
    wavelet_image image = picture;
    wavelet_bytes coded;
    image.stride = 9 << 20, image.size = image.stride * HEIGHT, image.flags = WAVELET_BOTTOM_UP;
    image.pixels = mmap(NULL, image.size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    EXPECT(image.pixels != MAP_FAILED);
    madvise(image.pixels, image.size, MADV_NOHUGEPAGE);
    EXPECT(wavelet_decode(file.data, file.size, NULL, &image) == WAVELET_OK && !memcmp(image.pixels, rgb[HEIGHT - 1], sizeof *rgb));
    EXPECT(wavelet_encode(&image, &exact, &coded) == WAVELET_OK && coded.size == file.size && !memcmp(coded.data, file.data, file.size));
    wavelet_free(&coded);
    munmap(image.pixels, image.size);
}

static void structures_may_be_shorter_or_longer(void)
{
    // An earlier header's fields end where its size says, and what lies after them is neither read nor written.
    wavelet_decode_options shorter = {.struct_size = offsetof(wavelet_decode_options, page), .reduce = 1, .page = 99};
    wavelet_image image = {.struct_size = offsetof(wavelet_image, no_data), .no_data = 7};
    EXPECT(wavelet_identify(file.data, file.size, &shorter, &image, NULL) == WAVELET_OK && image.width == WIDTH / 2 && image.no_data == 7);

    struct { wavelet_decode_options known; int64_t added; } longer = {.known.struct_size = sizeof longer};
    struct { wavelet_info known; int64_t added; } info = {.known.struct_size = sizeof info, .added = 5};
    EXPECT(wavelet_identify(file.data, file.size, &longer.known, NULL, &info.known) == WAVELET_OK);
    EXPECT(info.known.struct_size == sizeof info && info.known.height == HEIGHT && info.known.max_error == 0 && info.added == 0);
    longer.added = 1;
    REFUSED(wavelet_identify(file.data, file.size, &longer.known, NULL, NULL), WAVELET_BAD_ARGUMENT, "does not know");
    REFUSED(wavelet_identify(file.data, file.size, &(wavelet_decode_options){0}, NULL, NULL), WAVELET_BAD_ARGUMENT, "struct_size");
}

static void mistakes_are_named_and_leave_no_result(void)
{
    wavelet_bytes result = file;
    wavelet_image image = picture;
    wavelet_encode_options options = exact;
    REFUSED(wavelet_encode(NULL, NULL, &result), WAVELET_BAD_ARGUMENT, "image");
    EXPECT(!result.data && !result.size);
    wavelet_free(&result);
    wavelet_free(NULL);
    REFUSED(wavelet_encode(&picture, NULL, NULL), WAVELET_BAD_ARGUMENT, "result");
    REFUSED(wavelet_encode_pages(NULL, 2, NULL, &result), WAVELET_BAD_ARGUMENT, "pages");
    REFUSED(wavelet_decode(NULL, 9, NULL, &picture), WAVELET_BAD_ARGUMENT, "file");
    REFUSED(wavelet_decode(NULL, 0, NULL, &picture), WAVELET_TRUNCATED, "empty");
    REFUSED(wavelet_metadata(file.data, file.size, NULL, 3, &result), WAVELET_BAD_ARGUMENT, "3");

    image.size--;
    REFUSED(wavelet_decode(file.data, file.size, NULL, &image), WAVELET_BAD_ARGUMENT, "size is 953999");
    image.height--;
    REFUSED(wavelet_decode(file.data, file.size, NULL, &image), WAVELET_BAD_ARGUMENT, "600x529");
    image.stride = 5;
    REFUSED(wavelet_encode(&image, NULL, &result), WAVELET_BAD_ARGUMENT, "stride");
    image.flags = 1 << 20;
    REFUSED(wavelet_encode(&image, NULL, &result), WAVELET_BAD_ARGUMENT, "flags");
    options.target = 99;
    REFUSED(wavelet_encode(&picture, &options, &result), WAVELET_BAD_ARGUMENT, "target");
    options.target = WAVELET_LOSSLESS, options.cancel = &(int32_t){1};
    REFUSED(wavelet_encode(&picture, &options, &result), WAVELET_CANCELLED, "cancelled");
    EXPECT(wavelet_metadata(file.data, file.size, NULL, WAVELET_EXIF, &result) == WAVELET_OK && !result.size && !*wavelet_error());
}

static void *keep_busy(void *unused)
{
    while (!is_over)
    {
        round_trip(NULL);
    }

    return unused;
}

// Each child starts threads, which take over the stacks of the parent's, and allocates enough for several collections.
static void fork_and_work(int generations)
{
    int status;
    pid_t child = fork();
    if (child == 0)
    {
        pthread_t threads[3];
        wavelet_image image = picture;
        alarm(300);
        EXPECT(chdir("/") == 0);
        for (int index = 0; index < 3; index++)
        {
            pthread_create(&threads[index], NULL, round_trip, NULL);
        }

        image.width = image.height = 1, image.xmp = (wavelet_bytes){rgb, sizeof rgb};
        for (int time = 0; time < 40; time++)
        {
            wavelet_bytes coded;
            EXPECT(wavelet_encode(&image, &exact, &coded) == WAVELET_OK && wavelet_identify(coded.data, coded.size, NULL, NULL, NULL) == WAVELET_OK);
            wavelet_free(&coded);
        }

        for (int index = 0; index < 3; index++)
        {
            pthread_join(threads[index], NULL);
        }

        if (generations > 1)
        {
            fork_and_work(generations - 1);
        }

        wavelet_free(&file);
        exit(0);
    }

    EXPECT(waitpid(child, &status, 0) == child && status == 0);
}

static void children_work_even_if_forked_in_the_middle_of_a_call(void)
{
    pthread_t busy;
    fork_and_work(3);
    pthread_create(&busy, NULL, keep_busy, NULL);
    for (int time = 0; time < 4; time++)
    {
        usleep(3000);
        fork_and_work(1);
    }

    is_over = 1;
    pthread_join(busy, NULL);
}

int main(void)
{
    for (int index = 0; index < (int)sizeof rgb; index++)
    {
        ((uint8_t *)rgb)[index] = index % 3 * 60 + index / 3 % WIDTH / 8 + index / 3 / WIDTH / 12 + rand() % 8;
    }

    signal(SIGPIPE, SIG_DFL);
    EXPECT(wavelet_encode(&picture, &exact, &file) == WAVELET_OK);
    EXPECT(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
    bitmaps_keep_their_layout_in_both_formats();
    a_buffer_may_pass_2_gib();
    structures_may_be_shorter_or_longer();
    mistakes_are_named_and_leave_no_result();
    children_work_even_if_forked_in_the_middle_of_a_call();
    return 0;
}
