/* Arrays that grow. Start from {0}; the elements move when one does. */
#ifndef SWG_ARRAY_H
#define SWG_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define SWG_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t n, capacity;                                                                        \
    }

/* `at` is the address of the array's pointer. */
bool swg_grow(void *at, size_t *capacity, size_t wanted, size_t size);
void swg_remove(void *at, size_t *n, size_t index, size_t size);

#define SWG_ITEM_SIZE_(array) sizeof(__typeof__(*(array).at))

/* Makes room for `wanted` elements in all; false if there is no memory. */
#define SWG_RESERVE(array, wanted)                                                                 \
    ((wanted) <= (array).capacity ||                                                               \
     swg_grow(&(array).at, &(array).capacity, (wanted), SWG_ITEM_SIZE_(array)))

/* Appends a value; false if there is no memory. */
#define SWG_PUSH(array, ...)                                                                       \
    (SWG_RESERVE(array, (array).n + 1) && ((array).at[(array).n] = (__VA_ARGS__), ++(array).n))

/* Removes an element, keeping the order. */
#define SWG_REMOVE(array, index) swg_remove((array).at, &(array).n, (index), SWG_ITEM_SIZE_(array))

#define SWG_RELEASE(array) (free((array).at), (array).at = NULL, (array).n = (array).capacity = 0)

/* SWG_EACH(item, array) { ... }, where `item` points to each element in turn. */
#define SWG_EACH(item, array)                                                                      \
    for (__typeof__(*(array).at) *item = (array).at; item && item != (array).at + (array).n; item++)

/* Sorts with qsort, which must not get the NULL of an empty array. */
#define SWG_SORT(array, compare)                                                                   \
    ((array).n > 1 ? qsort((array).at, (array).n, SWG_ITEM_SIZE_(array), compare) : (void)0)

#endif
