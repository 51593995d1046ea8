#include "report/html/page.h"

tin_status tin_print_html(tin_context *context, const tin_report_subject *subject, FILE *stream)
{
    const char *command = tin_report_text(subject->report, "command");
    if (command && strcmp(command, "compare") == 0)
        return tin_html_compare_page(context, subject->report, stream);
    return tin_html_surface_page(context, subject, stream);
}
