/* Text tables of points: every ordinary form gives the same points, and no doubtful one any. */
#include <stdio.h>

#include "base/random.h"
#include "io/read/input.h"
#include "io/read/table_row.h"
#include "io/read/text_stream.h"
#include "support/scratch.h"

static const tin_point EXPECTED[] = {{1000.5, 2000.25, 3.5}, {1010, 2020, -4}};

typedef struct {
    const char *text;
    const char *says; /* in the only warning, or in the error; NULL for silence */
    const char *columns;
} table_case;

static const table_case ORDINARY[] = {
    {.text = "1000.5,2000.25,3.5\n1010,2020,-4"},
    {.text = "x,y,z\r\n1000.5, 2000.25, 3.5,\r\n,,\r\n\r\n1010, 2020, -4,\r\n\x1a"},
    {.text = "X;Y;Z\r1000,5;2000,25;3,5\r1010;2020;-4\r"},
    {.text = "1000,5 2000,25 3,5\n1010 2020 -4\n"},
    {.text = "1000,5\t2000,25\t3,5\n1010\t2020\t-4\n"},
    {.text = "  1000.5 \t 2000.25  3.5\n\t1010\t\t2020 -4 \n"},
    {.text = "1000.5\t2000.25\t3.5\n1010 2020 -4\n"},
    {.text = "| x | y | z |\n|---|---|---|\n| 1000.5 | 2000.25 | 3.5 |\n| 1010 | 2020 | -4 |\n"},
    {.text = "\xef\xbb\xbf\"z\",\"y\",\"x\"\n\"3.5\",\"2,000.25\",\"1,000.5\"\n-4,\"2,020\",\"1,"
             "010\"\n"},
    {.text = "sep=;\nx;y;z\n1.000,5;2.000,25;3,5\n1.010;2.020;-4\n"},
    {.text = "x;y;z\n1\u00a0000,5;2 000,25;3,5\n1'010;2\u202f020;\u22124\n"},
    {.text = "x,y,z\n1.0005E+03,=\"2000.25\",0.35D+01\n+1010.,'2020,-\uff14\n"},
    {.text = "Survey of 2024 03 15\nJob,17\n\nPoint,NORTHING,easting,Elev.,Code\n,m,m,m,\n"
             "1,2000.25,1000.5,3.5,TREE, 12 IN\nCP2,2020,1010,-4,12\" PIPE\n"},
    {.text = "Nr;Hochwert;Rechtswert;H\xf6he\n1;2000,25;1000,5;3,5\n2;2020;1010;-4\n"},
    {.text = "Nr;Nord;Ost;H\x94he\n1;2000,25;1000,5;3,5\n2;2020;1010;-4\n"},
    {.text = "Nr;Nord;Ost;Ho\u0308he\n1;2000,25;1000,5;3,5\n2;2020;1010;-4\n"},
    {.text = "OID,POINT_X,POINT_Y,POINT_Z,x_error\n1,1000.5,2000.25,3.5,9\n2,1010,2020,-4,9\n"},
    {.text = "n,x,y,z\n1,1000.5,2000.25,3.5\n2,1010,2020,-4\n"},
    {.text = "X (North),Y (East),H\n2000.25,1000.5,3.5\n2020,1010,-4\n"},
    {.text = "# made by hand\n# n e z\n2000.25 1000.5 3.5\n# a note\n2020 1010 -4\n"},
    {.text = "N,E,Z\n2000.25 1000.5 3.5\n2020 1010 -4\n"},
    {.text = "# Northing, Easting, Level\n2000.25\t1000.5\t3.5\n2020\t1010\t-4\n"},
    {.text = "Northing Easting Level\n2000.25,1000.5,3.5\n2020,1010,-4\n"},
    {.text = "The Y and X of the site\n1000.5,2000.25,3.5\n1010,2020,-4\n"},
    {.text = "% n e z\n2000.25 1000.5 3.5\n2020 1010 -4\n"},
    {.text = "# columns: north east height\n2000.25 1000.5 3.5\n2020 1010 -4\n"},
    {.text = "N\t\tE\t\tZ\n2000.25\t1000.5\t3.5\n2020\t1010\t-4\n"},
    {.text = "N\t\tE\tZ\n2000.25\t7\t1000.5\t3.5\n2020\t7\t1010\t-4\n"},
    {.text = "N\t\tE\tZ\tNote\n2000.25\t7\t1000.5\t3.5\n2020\t7\t1010\t-4\tOAK\n"},
    {.text = "Point No.  Northing  Easting  Ground Level  Note\n"
             "1           2000.25   1000.5           3.5  12 OAK\n"
             "2              2020     1010            -4  14 ELM\n"},
    {.text = "Pt Code  Northing  Easting  Level\n"
             "1  7      2000.25   1000.5    3.5\n"
             "2  7         2020     1010     -4\n"},
    {.text = "x,y,z\n1000.5',2000.25',3.5'\n1010',2020',-4'\n"},
    {.text = "x;y;z\n1000,5 m;2000,25 m;3,5m\n1010 m;2020;-4m\n"},
    {.text = "//X,Y,Z,R,G,B\n2\n1000.5,2000.25,3.5,1,2,3\n1010,2020,-4,1,2,3\n"},
    {.text = "#,E,N,Z\n1,1000.5,2000.25,3.5\n2,1010,2020,-4\n"},
    {.text = "Northing (m) Easting (m) Level (m)\n2000.25 1000.5 3.5\n2020 1010 -4\n"},
    {.text = "2\n1000.5 2000.25 3.5\n1010 2020 -4\n"},
    {.text = "x,y,z\n1000.5,2000.25,3.5\n\xef\xbb\xbfx,y,z\n1010,2020,-4\n"},
    {.text = "note,x,y,z\n\"a, \"\"b\"\"\nc\",1000.5,2000.25,3.5\n,1010,2020,-4\n"},
    {.text = "x,y,z,note\n1000.5,2000.25,3.5,\"OAK\n1010,2020,-4,PIPE 12\"\n"},
    {"1,2000.25,1000.5,3.5,12, OAK\n2,2020,1010,-4\n", NULL, "PNEZD"},
    {"1 1000.5 2000.25 3.5 12 IN PIPE\n2 1010 2020 -4 IP\n", NULL, "penzd"},
    {"1000.5 2000.25 3.5 255 0 0\n1010 2020 -4 0 0 0\n", NULL, "xyz"},
    {"a,b,c,d\n3.5,9,2000.25,1000.5\n-4,9,2020,1010\n", NULL, "4,3,1"},
    {"Title\nU,V,Top of kerb,z\n1000.5,2000.25,3.5,0\n1010,2020,-4,0\n", NULL, "u, v, top_of_kerb"},
    {"x,y,z\n2000.25,1000.5,3.5\n2020,1010,-4\n", NULL, "yxz"},

    {"x,y,z\n1,1,\n1000.5,2000.25,3.5\n2,2,NULL\n3,3\n4,4,#N/A\n1010,2020,-4\n5,5,NaN\n",
     "skipped 5 points without a height", NULL},
    {"name\tx\ty\tz\nCP 1\t1\t2\t\nA\t1000.5\t2000.25\t3.5\nB\t1010\t2020\t-4\n",
     "skipped 1 point without", NULL},
    {"x,y,z\n1000.5,2000.25,3.5\n1,1,-9999\n1010,2020,-4\n", "--nodata -9999", NULL},
    {"p,x,y,z\n1,1000.5,2000.25,3.5\n2,,,\n3,1010,2020,-4\n", "1 row without x and y, from line 3",
     NULL},
    {"1000.5,2000.25,3.5\n#1,2,3\n1010,2020,-4\n", "marked as comments, from line 2", NULL},
    {"1000.5 2000.25 3.5\n1010 2020 -4\nTotal 2 points\n", "at the end, from line 3", NULL},
    {"id,x,y,value\n1,1000.5,2000.25,3.5\n2,1010,2020,-4\n", "'value' is taken", NULL},
    {"pointid,grid_code,x,y\n1,3.5,1000.5,2000.25\n2,-4,1010,2020\n", "'grid_code' is taken", NULL},
    {"Nr;Y;X;H\n1;2000,25;1000,5;3,5\n2;2020;1010;-4\n", "Y comes before X", NULL},
    {"x,y,depth\n1000.5,2000.25,3.5\n1010,2020,-4\n", "upside down", NULL},
    {"1000.5,2000.25,3.5,OAK\n1010,2020,-4,IP\n", "--columns xyz", NULL},
    {"7,8,9\nx,y,z\n1000.5,2000.25,3.5\n1010,2020,-4\n", "line 1 stands above the header", NULL},
};

static const table_case REFUSED[] = {
    {"1,2000,1000,3,IP\n2,2020,1010,4,IP\n", "--columns pnezd", NULL},
    {"A,2000,1000,3\nB,2020,1010,4\n", "--columns pnezd", NULL},
    {"1000,5,2000,25,3,5\n1010,0,2020,0,4,0\n", "ambiguous", NULL},
    {"a,b,c\n1,2,3\n4,5,6\n", "(a, b, c) do not say", NULL},
    {"x,y,lon,lat,z\n1,2,3,4,5\n", "could be the position", NULL},
    {"x,y,z,height\n1,2,3,4\n", "could be the height", NULL},
    {"x,y,a,b\n1,2,3,4\n", "named as a height", NULL},
    {"id,x,y\n1,2,3\n", "named as a height", NULL},
    {"1,2\n3,4\n", "no heights", NULL},
    {"x,y,z\n1,5,2,5,3,5\n", "line 2: it has 6 cells where 3", NULL},
    {"x,y,z,note\n1,5,2,3,oak\n", "line 2: it has 5 cells", NULL},
    {"x y z\n1 10 20 3\n", "line 2: it has 4 cells", NULL},
    {"name x y z\nA 1 2 3\nCP 1 4 5 6\n", "line 3: it has 5 cells", NULL},
    {"x y z i\n1 2 3 9\n4 5 9\n", "line 3: it has 3 cells", NULL},
    {"Point ID E N Z code\n1 10 20 3 7\n", "6 words", NULL},
    {"x,y,z\n\"1,234\",\"2,345\",7\n", "decimals or thousands", NULL},
    {"x;y;z\n1.5;2.5;3.5\n4.5;5.5;1,234\n", "line 3: '1,234' may have", NULL},
    {"1O,2,3\n4,5,6\n7,8,9\n", "line 1: '1O' in column 1", NULL},
    {"#REF!,2,3\n4,5,6\n7,8,9\n", "line 1: '#REF!'", NULL},
    {"x,y,z\n1,2,3\n4,5,6m\n", "line 3: '6m' in column 3", NULL},
    {"x,y,z\n1,2,3m\n4,5,6ft\n", "line 3: '6ft' in column 3", NULL},
    {"x,y,z\n1,2,3\n4,5,inf\n", "line 3: 'inf'", NULL},
    {"x,y,z\n1,2,3\n4,5,1e999\n", "line 3: '1e999'", NULL},
    {"x,y,z\n1,2,3\n4", "line 3: it has no y", NULL},
    {"x,y,z,note\n1,2,3,\"a\nb\"\n4;5;6\n7,8,9\n", "line 4: '4;5;6'", NULL},
    {"x,y,z\n1,2,3\ny,x,z\n4,5,6\n", "line 3: a second header", NULL},
    {"x,y,z\n1,2,3\n1e200,5,6\n", "no place", NULL},
    {"x,y,z\n1,2,\n", "none of its points has a height", NULL},
    {"x,y,z\n", "no row of it has the numbers", NULL},
    {"a,b,c\n1,2,3\n", "it starts with a, b, c", "a,b,d"},
    {"a,b,c,c\n1,2,3,4\n", "several columns are named 'c'", "a,b,c"},
    {"1,2,3\n", "one column twice", "1,2,2"},
    {"1,2,3\n", "no order of columns", "xyq"},
    {"1,2,3\n", "no order of columns", "0,1,2"},
    {"1,2,3\n", "no column of heights", "xy"},
};

static tin_status read_file(tin_context *context, const char *path, tin_read_options options,
                            tin_source_info *info, tin_point_array *points)
{
    tin_context_begin(context);
    tin_reader *reader;
    TIN_TRY(tin_reader_open(context, path, &options, &reader));
    *info = *tin_reader_info(reader);
    *points = tin_reader_take_points(reader);
    tin_reader_close(reader);
    return TIN_OK;
}

static void assert_expected_points(tin_context *context, const char *path, table_case test)
{
    tin_source_info info;
    tin_point_array points = {0};
    if (read_file(context, path, (tin_read_options){.columns = test.columns}, &info, &points))
        fail_msg("%s\n%s", test.text, tin_context_error(context));
    bool is_same = points.count == TIN_COUNT_OF(EXPECTED);
    for (size_t i = 0; is_same && i < points.count; i++)
        is_same = points.items[i].x == EXPECTED[i].x && points.items[i].y == EXPECTED[i].y &&
                  points.items[i].z == EXPECTED[i].z;
    tin_free(points.items);
    if (!is_same)
        fail_msg("misread: %s\n%s; %s", test.text, info.columns, info.dialect);
    const char *warning = context->warning_count > 0 ? context->warnings[0] : "";
    if (test.says ? !strstr(warning, test.says) : *warning != '\0')
        fail_msg("%s\nwarns: %s", test.text, warning);
}

static void ordinary_tables_give_the_same_points(void **state)
{
    for (size_t i = 0; i < TIN_COUNT_OF(ORDINARY); i++) {
        write_text_file("a.csv", ORDINARY[i].text);
        assert_expected_points(*state, "a.csv", ORDINARY[i]);
    }
}

static void assert_refused(tin_context *context, table_case test)
{
    tin_source_info info;
    tin_point_array points = {0};
    const tin_status status =
        read_file(context, "a.csv", (tin_read_options){.columns = test.columns}, &info, &points);
    tin_free(points.items);
    if (status == TIN_OK || !strstr(tin_context_error(context), test.says))
        fail_msg("%s\ngives: %s", test.text, tin_context_error(context));
}

static void doubtful_tables_are_refused_with_the_cause(void **state)
{
    for (size_t i = 0; i < TIN_COUNT_OF(REFUSED); i++) {
        write_text_file("a.csv", REFUSED[i].text);
        assert_refused(*state, REFUSED[i]);
    }
}

static FILE *create_file(void)
{
    FILE *file = fopen("a.csv", "wb");
    assert_non_null(file);
    return file;
}

static void put_unit(FILE *file, uint32_t value, int size, bool is_big_endian)
{
    for (int i = 0; i < size; i++)
        (void)fputc((int)(value >> 8 * (is_big_endian ? size - 1 - i : i) & 0xff), file);
}

static void wide_encodings_are_read_with_or_without_their_mark(void **state)
{
    static const char LATIN[] = "Nord\tOst\tH\xf6he\r\n2000,25\t1000,5\t3,5\r\n2020\t1010\t-4\r\n";
    static const char ASCII[] = "n;e;z\n2000,25;1000,5;3,5\n2020;1010;-4";
    for (int trial = 0; trial < 12; trial++) {
        const char *text = trial < 6 ? LATIN : ASCII;
        const int form = trial % 6;
        const int size = form < 4 ? 2 : 4;
        FILE *file = create_file();
        if (form >= 2)
            put_unit(file, 0xfeff, size, form % 2);
        for (const char *at = text; *at; at++)
            put_unit(file, (unsigned char)*at, size, form % 2);
        assert_int_equal(fclose(file), 0);
        assert_expected_points(*state, "a.csv", (table_case){.text = text});
    }
}

static void an_extension_can_state_the_order(void **state)
{
    write_text_file("a.nez", "2000.25,1000.5,3.5\n2020,1010,-4\n");
    assert_expected_points(*state, "a.nez", (table_case){.text = "nez"});
}

static void headers_give_units(void **state)
{
    static const char *const CASES[][2] = {
        {"x,y,Elevation (ft)\n1,2,3\n", "ft"}, {"x,y,z_m\n1,2,3\n", "m"},
        {"x,y,z\nft,ft,ft\n1,2,3\n", "ft"},    {"x,y,Elev (US survey feet)\n1,2,3\n", "us-ft"},
        {"x,y,heightFt\n1,2,3\n", "ft"},
    };
    for (size_t i = 0; i < TIN_COUNT_OF(CASES); i++) {
        write_text_file("a.csv", CASES[i][0]);
        tin_source_info info = {0};
        tin_point_array points = {0};
        assert_ok(*state, read_file(*state, "a.csv", (tin_read_options){0}, &info, &points));
        assert_string_equal(info.georef.z_unit, CASES[i][1]);
        assert_false(info.georef.z_unit_assumed);
        tin_free(points.items);
    }
}

static void places_need_no_heights(void **state)
{
    write_text_file("a.csv", "1,5 2,5\n3,5 4,5\n");
    tin_source_info info;
    tin_point_array points = {0};
    assert_ok(*state, read_file(*state, "a.csv", (tin_read_options){.heights_optional = true},
                                &info, &points));
    assert_true(points.count == 2 && points.items[1].x == 3.5 && points.items[1].y == 4.5 &&
                isnan(points.items[1].z));
    tin_free(points.items);
}

/* Rows, quoted line breaks and surrogate pairs all come to lie across the window's edges. */
static void a_long_file_loses_nothing_between_windows(void **state)
{
    enum { ROWS = 150000 };
    FILE *file = create_file();
    tin_random random = {1};
    put_unit(file, 0xfeff, 2, false);
    for (int row = -1; row < ROWS; row++) {
        char line[128] = "x;y;z;note\r\n";
        if (row >= 0)
            (void)snprintf(line, sizeof line, "%d;%d;%d%s;\"%.*s\r\n@\"\r\n", row, 2 * row, row + 1,
                           row > 2000 ? ",125" : "", (int)tin_random_below(&random, 20),
                           "aaaaaaaaaaaaaaaaaaaa");
        for (const char *at = line; *at; at++)
            put_unit(file, *at == '@' ? 0xdf32d83cU : (uint32_t)*at, *at == '@' ? 4 : 2, false);
    }
    assert_int_equal(fclose(file), 0);
    tin_source_info info;
    tin_point_array points = {0};
    assert_ok(*state, read_file(*state, "a.csv", (tin_read_options){0}, &info, &points));
    assert_int_equal(points.count, ROWS);
    for (size_t i = 0; i < points.count; i++)
        assert_true(points.items[i].x == (double)i && points.items[i].y == 2.0 * (double)i &&
                    points.items[i].z == (double)i + (i > 2000 ? 1.125 : 1));
    tin_free(points.items);
}

static void write_repeated(const char *before, char repeated, int count, const char *after)
{
    FILE *file = create_file();
    (void)fputs(before, file);
    for (int i = 0; i < count; i++)
        (void)fputc(repeated, file);
    (void)fputs(after, file);
    assert_int_equal(fclose(file), 0);
}

static void the_limits_hold_and_no_sooner(void **state)
{
    static const char FIRST[] = "x,y,z,note\n1000.5,2000.25,3.5,";
    static const char LAST[] = "\n1010,2020,-4\n";
    write_repeated(FIRST, 'a', TIN_MAX_LINE - 100, LAST);
    assert_expected_points(*state, "a.csv", (table_case){.text = "a long line"});
    write_repeated(FIRST, ',', TIN_MAX_COLUMNS - 4, LAST);
    assert_expected_points(*state, "a.csv", (table_case){.text = "a wide line"});

    write_repeated(FIRST, 'a', 4 * TIN_MAX_LINE, LAST);
    assert_refused(*state, (table_case){"long", "line 2 passes the limit of 1048576 bytes", NULL});
    write_repeated("", '1', 4 * TIN_MAX_LINE, "");
    assert_refused(*state, (table_case){"endless", "line 1 passes the limit of 1048576", NULL});
    write_repeated(FIRST, ',', TIN_MAX_COLUMNS, LAST);
    assert_refused(*state, (table_case){"wide", "line 2 passes the limit of 16384 columns", NULL});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(ordinary_tables_give_the_same_points),
        scratch_test(doubtful_tables_are_refused_with_the_cause),
        scratch_test(wide_encodings_are_read_with_or_without_their_mark),
        scratch_test(an_extension_can_state_the_order),
        scratch_test(headers_give_units),
        scratch_test(places_need_no_heights),
        scratch_test(a_long_file_loses_nothing_between_windows),
        scratch_test(the_limits_hold_and_no_sooner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
