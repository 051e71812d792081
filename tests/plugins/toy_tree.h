/* The example tree of Hammer's manual, with made-up neutral particles numbered as it does:
 *
 *     0 -> 1 2 3      1 -> 4 5 6      2 -> 7 8      5 -> 9 10
 *
 * Each amplitude of the module toy_tree is a constant, whose square is a prime of its own. */
#ifndef SWAGE_TEST_TOY_TREE_H
#define SWAGE_TEST_TOY_TREE_H

#define TOY(number) (9000111 + 10000 * (number))

enum { VERTEX_0 = 2, VERTEX_1 = 3, VERTEX_2 = 5, VERTEX_5 = 7, EDGE_01 = 11, EDGE_15 = 13 };

#endif
