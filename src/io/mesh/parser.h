/* What the parsers of mesh formats share. They run inside a GDAL scope. */
#ifndef TIN_IO_MESH_PARSER_H
#define TIN_IO_MESH_PARSER_H

#include "io/crs.h"
#include "io/gdal_scope.h"
#include "io/mesh/mesh_file.h"
#include "io/mesh/scanner.h"
#include "io/pair_map.h"
#include "io/read/location.h"

typedef struct {
    tin_context *context;
    const char *path;
    const tin_read_options *options;
    tin_mesh_file *file;
    tin_location location;
    tin_gdal_scope gdal;
    tin_file_scanner scanner; /* open for the formats that ask for it */

    /* What the file declares; the CRS is the parser's own. */
    OGRSpatialReferenceH crs;
    char z_unit[32];
    const tin_unit *xy_unit;
    bool has_crs_comment;
    bool may_be_y_up; /* the format has no fixed up */

    bool has_ids;                   /* corners name vertices by id, and not by position */
    tin_pair_map ids;               /* to positions */
    tin_index_array quadrilaterals; /* where the first half's corners are */
} tin_mesh_parser;

tin_status tin_parse_ply(tin_mesh_parser *parser);
tin_status tin_parse_obj(tin_mesh_parser *parser);
tin_status tin_parse_2dm(tin_mesh_parser *parser);
tin_status tin_parse_landxml_surface(tin_mesh_parser *parser);
tin_status tin_parse_polygons(tin_mesh_parser *parser);

/* An input error that names the file, and the line if the scanner is at one. */
tin_status tin_parser_fail(const tin_mesh_parser *parser, const char *cause);

tin_status tin_parser_add_vertex(tin_mesh_parser *parser, tin_point vertex);
tin_status tin_parser_add_vertex_with_id(tin_mesh_parser *parser, double id, tin_point vertex);

/* Takes three or four corners, which are checked here; `count` may say that there were more. The
 * vertices need not have come yet. */
tin_status tin_parser_add_face(tin_mesh_parser *parser, const double corners[4], size_t count);

/* Takes note of a comment that reads "crs: ...", "xy_unit: ..." or "z_unit: ...". */
void tin_parser_note_comment(tin_mesh_parser *parser, char *comment);

/* Leaves the file's points and corners as mesh_file.h describes them. */
tin_status tin_parser_finish(tin_mesh_parser *parser);

#endif
