/* Between these two, the calling thread prints and reads numbers with a decimal point, whatever
 * locale the host program chose. */
#ifndef TIN_BASE_C_LOCALE_H
#define TIN_BASE_C_LOCALE_H

#include <locale.h>

static inline locale_t tin_enter_c_locale(void)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static inline void tin_leave_c_locale(locale_t previous)
{
    if (previous)
        freelocale(uselocale(previous));
}

#endif
