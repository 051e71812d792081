/* Layouts: the shapes of an event's processes, and the monomials that its weight is linear in. */
#ifndef SWG_LAYOUT_H
#define SWG_LAYOUT_H

#include "tensor/factor.h"

enum { SWG_MAX_PROCESSES = 16 /* of one event */ };

typedef struct swg_layout swg_layout;

#endif
