/* A comparison's report: its rows, its ranking and its findings. docs/compare.md lists the keys. */
#ifndef TIN_PIPELINE_COMPARE_REPORT_H
#define TIN_PIPELINE_COMPARE_REPORT_H

#include "pipeline/compare_study.h"
#include "report/report.h"

/* Comes first. */
void tin_describe_comparison(tin_section top, const tin_comparison *comparison);

/* Before a terrain's studies. */
void tin_describe_testbed(tin_section top, const tin_testbed *bed);

/* Sets the study's best score too. */
void tin_describe_study(tin_section top, const tin_testbed *bed, tin_study *study,
                        const tin_outcome *outcome);

/* After a terrain's studies: which selection won, wherever several had the same target. */
void tin_describe_selections(tin_section top, const tin_testbed *bed,
                             const tin_study_array *studies);

#endif
