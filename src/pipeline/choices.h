/* The words that options take. tin_option_choice lists them, the default first but for select. */
#ifndef TIN_PIPELINE_CHOICES_H
#define TIN_PIPELINE_CHOICES_H

#include "base/context.h"
#include "tinsmith/options.h"

typedef enum { TIN_SELECT_VIP, TIN_SELECT_GREEDY, TIN_SELECT_REFINE, TIN_SELECT_ALL } tin_selection;

/* Finds a word's place among an option's choices; a NULL word is the first. */
tin_status tin_choose(tin_context *context, const char *option, const char *word, size_t *index);

#endif
