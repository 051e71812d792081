/* The command has threads of its own, so it runs BLAS on one. */
#ifndef CLI_BLAS_H
#define CLI_BLAS_H

/* Call it first in main. */
void cli_confine_blas(void);

#endif
