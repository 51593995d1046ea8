#include "report/html/figure.h"

#include <math.h>
#include <stdarg.h>

#include "report/html/page.h"

/* A TIN's page has three maps. At this size each, in base 64, it stays under 5 MB. */
enum { MAX_PNG_BYTES = 1100000 };

typedef struct {
    tin_context *context;
    TIN_ARRAY(unsigned char) bytes;
} png_buffer;

tin_figure tin_figure_begin(int width, int height)
{
    return tin_figure_begin_at_scale(width, height, TIN_FIGURE_SCALE);
}

tin_figure tin_figure_begin_at_scale(int width, int height, int scale)
{
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, width * scale, height * scale);
    cairo_t *cairo = cairo_create(image);
    cairo_surface_destroy(image);
    cairo_scale(cairo, scale, scale);
    tin_figure_colour(cairo, 0xffffff);
    cairo_paint(cairo);

    /* The desktop's settings would tint the letters' edges for one kind of screen. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, 11.5);
    cairo_set_line_width(cairo, 1);
    return (tin_figure){cairo, width, height};
}

void tin_figure_colour(cairo_t *cairo, uint32_t colour)
{
    cairo_set_source_rgb(cairo, (colour >> 16 & 255) / 255.0, (colour >> 8 & 255) / 255.0,
                         (colour & 255) / 255.0);
}

double tin_figure_text(cairo_t *cairo, double x, double y, double align, const char *text)
{
    cairo_text_extents_t extents, digit;
    cairo_text_extents(cairo, text, &extents);
    cairo_text_extents(cairo, "0", &digit);
    cairo_move_to(cairo, x - align * extents.x_advance, y + digit.height / 2);
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
    return extents.x_advance;
}

void tin_figure_line(cairo_t *cairo, double x0, double y0, double x1, double y1)
{
    cairo_move_to(cairo, x0, y0);
    cairo_line_to(cairo, x1, y1);
    cairo_stroke(cairo);
}

static cairo_status_t append_bytes(void *data, const unsigned char *bytes, unsigned int count)
{
    png_buffer *png = data;
    if (TIN_ARRAY_RESERVE(png->context, &png->bytes, png->bytes.count + count) != TIN_OK)
        return CAIRO_STATUS_NO_MEMORY;
    memcpy(png->bytes.items + png->bytes.count, bytes, count);
    png->bytes.count += count;
    return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t encode_shrunk(cairo_surface_t *image, double scale, png_buffer *png)
{
    cairo_surface_t *smaller = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)(scale * cairo_image_surface_get_width(image)),
        (int)(scale * cairo_image_surface_get_height(image)));
    cairo_t *cairo = cairo_create(smaller);
    cairo_scale(cairo, scale, scale);
    cairo_set_source_surface(cairo, image, 0, 0);
    cairo_paint(cairo);
    cairo_status_t status = cairo_status(cairo);
    png->bytes.count = 0;
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_write_to_png_stream(smaller, append_bytes, png);
    cairo_destroy(cairo);
    cairo_surface_destroy(smaller);
    return status;
}

static tin_status encode(cairo_t *cairo, png_buffer *png)
{
    cairo_surface_t *image = cairo_get_target(cairo);
    cairo_status_t status = cairo_status(cairo);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_write_to_png_stream(image, append_bytes, png);
    double scale = 1;
    while (status == CAIRO_STATUS_SUCCESS && png->bytes.count > MAX_PNG_BYTES) {
        scale *= 0.95 * sqrt((double)MAX_PNG_BYTES / (double)png->bytes.count);
        status = encode_shrunk(image, scale, png);
    }
    if (status != CAIRO_STATUS_SUCCESS)
        return tin_fail(png->context,
                        status == CAIRO_STATUS_NO_MEMORY ? TIN_ERROR_MEMORY : TIN_ERROR_OUTPUT,
                        "cannot draw the HTML report: %s", cairo_status_to_string(status));
    return tin_check_cancel(png->context);
}

static void print_base64(FILE *page, const unsigned char *bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t start = 0; start < count; start += 3) {
        const size_t taken = count - start < 3 ? count - start : 3;
        uint32_t bits = 0;
        for (size_t i = 0; i < taken; i++)
            bits |= (uint32_t)bytes[start + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            fputc(i <= taken ? digits[bits >> (18 - 6 * i) & 63] : '=', page);
    }
}

tin_status tin_figure_end(tin_context *context, tin_figure *figure, FILE *page, const char *title,
                          const char *caption, ...)
{
    char text[TIN_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, caption);
    vsnprintf(text, sizeof text, caption, arguments);
    va_end(arguments);

    png_buffer png = {.context = context};
    const tin_status status = encode(figure->cairo, &png);
    if (status == TIN_OK) {
        fputs("<figure>", page);
        tin_html_element(page, "h3", title);
        fprintf(page, "<img width=%d height=%d alt=\"", figure->width, figure->height);
        tin_html_text(page, title);
        fputs("\" src=\"data:image/png;base64,", page);
        print_base64(page, png.bytes.items, png.bytes.count);
        fputs("\">\n", page);
        tin_html_element(page, "figcaption", text);
        fputs("</figure>\n", page);
    }
    tin_free(png.bytes.items);
    cairo_destroy(figure->cairo);
    figure->cairo = NULL;
    return status;
}
