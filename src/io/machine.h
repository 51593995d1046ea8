#ifndef TIN_IO_MACHINE_H
#define TIN_IO_MACHINE_H

/* The bytes that the process could take without swapping, within any container's or ulimit's cap.
 * Infinite if the system does not say. */
double tin_available_memory(void);

#endif
